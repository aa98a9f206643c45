"""The Moodle files, read as Moodle's documentation and its importer say that they are read."""

import html
import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from bs4 import BeautifulSoup

import epinb as ep
from epinb.language import speaking
from tools import notebooks, questions
from tools.answers.assignment import Answer, Question, WrongTurn, load
from tools.moodle import __main__ as moodle
from tools.moodle import assignments, text

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("moodle")]

SETS = 20
BLANK = re.compile(r"\{1:(NUMERICAL|MULTICHOICE):([^}]+)\}")
OPTION = re.compile(r"(=|%0%)([^#]+)(?:#(.+))?")
NUMBER = re.compile(r"-?\d+\.?\d*(e[-+]\d+)?")
FORMULA = re.compile(r"\\\(.+?\\\)|\\\[.+?\\\]", re.DOTALL)
COMMON = {"name", "questiontext", "generalfeedback", "defaultgrade", "idnumber"}
TAGS = {
    "category": {"category"},
    "multichoice": COMMON | {"answer", "single", "shuffleanswers", "answernumbering"},
    "numerical": COMMON | {"answer", "units"},
    "cloze": COMMON,
    "essay": COMMON | {"responserequired", "attachments"},
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("moodle")
    moodle.main(["--sets", str(SETS), "--folder", str(folder)])
    return folder


def imported(file, *kinds):
    """Return the questions of some kinds, each with the path of the category that it lands in."""
    found, category = [], None
    for element in ElementTree.parse(file).getroot():
        category = element.findtext("category/text") or category
        if element.get("type") in kinds:
            found.append((re.split("(?<!/)/(?!/)", category), element))
    return found


def sets_in(folder, chapter):
    found = imported(folder / f"assignment-{chapter}.xml", "cloze")
    return [element.findtext("questiontext/text") for _, element in found]


def values_in(question):
    """Return the table that a student sees, by the symbols' names."""
    rows = [row.find_all("td") for row in BeautifulSoup(question, "html.parser").find_all("tr")]
    cells = {re.sub(r"\(0\)|\W", "", row[0].text): row[2].text for row in rows[1:]}
    return {name: float(cell.replace(",", ".")) for name, cell in cells.items()}


def marked(blank, response):
    """Return whether a response to a blank is right, and its feedback. The first fit counts."""
    kind, options = blank
    for option in options.split("~"):
        mark, answer, feedback = OPTION.fullmatch(option).groups("")
        if kind == "NUMERICAL":
            value, tolerance = (float(NUMBER.fullmatch(x)[0]) for x in answer.split(":"))
            fits = abs(response - value) <= tolerance
        else:
            fits = html.unescape(answer) == response
        if fits:
            return mark == "=", html.unescape(html.unescape(feedback))
    return False, ""


def test_every_file_has_the_documented_form(folder):
    files = sorted(folder.rglob("*.xml"))
    assert len(files) == 2 * (1 + len(notebooks.chapters()))
    for file in files:
        source = file.read_text(encoding="utf-8")
        assert source.startswith('<?xml version="1.0" encoding="UTF-8"?>\n<quiz>')
        assert source.count("<text>") == source.count("<text><![CDATA[")
        quiz = ElementTree.parse(file).getroot()
        assert quiz[0].get("type") == "category"
        for element in quiz:
            assert element.tag == "question"
            assert {part.tag for part in element} <= TAGS[element.get("type")]
            if element.get("type") != "category":
                assert 0 < len(element.findtext("name/text")) <= 255
                assert not re.search(r"[$\\<]", element.findtext("name/text"))
                assert element.find("questiontext").get("format") == "html"


def test_no_markdown_and_no_link_is_left_for_a_student_to_see(folder):
    for file in folder.rglob("*.xml"):
        for element in ElementTree.parse(file).iterfind(".//*[@format='html']/text"):
            page = BeautifulSoup(BLANK.sub("", element.text), "html.parser")
            assert not page.select("a, img")
            assert not re.search(r"[$\\*`{}]", FORMULA.sub("", page.get_text())), element.text


def test_every_quick_question_is_in_its_chapter_with_its_replies(folder):
    asked = [(path, each) for path, some in questions.in_book().items() for each in some]
    found = imported(folder / "quick-questions.xml", "multichoice", "numerical")
    for (path, question), (category, element) in zip(asked, found, strict=True):
        assert element.findtext("idnumber") == question.name
        assert f"# {category[2]}\n" in notebooks.read(notebooks.chapter_of(path)).cells[0].source
        assert element.findtext("questiontext/text").endswith(text.paragraphs(question.prompt))
        assert element.findtext("generalfeedback/text") == text.paragraphs(question.right.reply)
        for answer in question.answers:
            for fitting in answers_that_fit(element, question, answer):
                assert fitting.get("fraction") == ("100" if answer.is_right else "0")
                reply = "Right." if answer.is_right else answer.reply
                assert fitting.findtext("feedback/text") == text.paragraphs(reply), question.name


def answers_that_fit(element, question, answer):
    """Yield the answer that Moodle finds for each way of typing one of the book's."""
    options = element.findall("answer")
    if question.kind == "choice":
        yield next(x for x in options if x.findtext("text") == text.line(answer.text))
        return
    assert (element.findtext("units/unit/unit_name") == "%") == question.right.is_percentage
    for typed in {answer.value, float(answer.key.removesuffix("%"))}:
        misses = {x: abs(float(x.findtext("text")) - typed) for x in options}
        yield next(x for x in options if misses[x] <= float(x.findtext("tolerance")) + 1e-12)


def test_a_student_who_works_from_the_question_alone_is_marked_right(folder):
    for question in sets_in(folder, 2):
        given = values_in(question)
        a, b, eta, theta = (given[name] for name in ("alpha", "beta", "eta", "theta"))
        susceptible = given["Lambda"] / (eta + theta)
        leaving = (b + eta + given["xi"]) * (given["delta"] + eta + given["zeta"])
        r0 = a * (1 - theta) * susceptible * b / leaving
        elasticity = -theta / (1 - theta) - theta / (eta + theta)
        blanks = BLANK.findall(question)
        for blank, by_hand in [(blanks[0], r0), (blanks[2], a / r0), (blanks[5], elasticity)]:
            assert marked(blank, float(f"{by_hand:.4g}")) == (True, "")
            assert not marked(blank, 1.01 * by_hand)[0]
        is_right, feedback = marked(blanks[5], -elasticity)
        assert not is_right and "the elasticity is negative" in feedback


@pytest.mark.parametrize("name", notebooks.chapters())
def test_each_set_has_values_of_its_own_and_their_key(folder, name):
    assignment = load(name)
    sets = sets_in(folder, assignment.chapter)
    assert len({tuple(values_in(question).values()) for question in sets}) == SETS
    for question in sets:
        answers = assignment.answers(assignment.base.replace(values_in(question)))
        for blank, answer in zip(BLANK.findall(question), answers, strict=True):
            if answer.question.choices:
                right = [x for x in answer.question.choices if marked(blank, x)[0]]
                assert right == [answer.value]
                continue
            assert marked(blank, float(f"{answer.value:.4g}"))[0]
            for turn in answer.wrong_turns:
                assert marked(blank, turn.value) == (False, turn.feedback)


@pytest.mark.parametrize("chapter", range(1, 6))
def test_the_indonesian_sets_show_commas_and_are_marked_alike(folder, chapter):
    choices = {"yes": "ya", "no": "tidak", "stable node": "simpul stabil"}
    choices["stable spiral"] = "spiral stabil"

    def keys(question):
        """Return each blank's options without their feedback."""
        options = [each for _, blank in BLANK.findall(question) for each in blank.split("~")]
        return [OPTION.fullmatch(option).groups()[:2] for option in options]

    pairs = zip(sets_in(folder, chapter), sets_in(folder / "id", chapter), strict=True)
    for english, indonesian in pairs:
        assert values_in(indonesian) == values_in(english)
        shown = BeautifulSoup(indonesian, "html.parser").select("td:nth-child(3)")
        assert {sign for cell in shown for sign in cell.text} & set(".,") == {","}
        assert keys(indonesian) == [(mark, choices.get(key, key)) for mark, key in keys(english)]


def test_the_indonesian_quick_numbers_are_stored_with_points_and_ask_for_care(folder):
    with speaking("id"):
        caution = text.decimal_mark()
    found = (
        imported(each / "quick-questions.xml", "numerical") for each in (folder, folder / "id")
    )
    for (_, english), (_, indonesian) in zip(*found, strict=True):
        for path in ("answer/text", "answer/tolerance"):
            assert [x.text for x in indonesian.findall(path)] == [
                x.text for x in english.findall(path)
            ]
        assert caution in indonesian.findtext("questiontext/text")
        assert caution not in english.findtext("questiontext/text")


def test_a_random_question_from_the_sets_is_never_the_working(folder):
    (working,) = imported(folder / "assignment-1.xml", "essay")
    (sets,) = {tuple(path) for path, _ in imported(folder / "assignment-1.xml", "cloze")}
    assert list(sets) == [*working[0], "Sets of values"]


def test_a_private_word_changes_every_set_and_is_written_nowhere(folder, tmp_path, capsys):
    for run in ("first", "again"):
        moodle.main(["--sets", "3", "--word", "kopi tubruk", "--folder", str(tmp_path / run)])
    for chapter in range(1, 6):
        private = sets_in(tmp_path / "first", chapter)
        assert private == sets_in(tmp_path / "again", chapter)
        assert not set(private) & set(sets_in(folder, chapter))
    written = "".join(file.read_text(encoding="utf-8") for file in tmp_path.rglob("*.xml"))
    assert "tubruk" not in written + capsys.readouterr().out


def test_a_reply_with_moodles_own_signs_stays_one_reply():
    reply = r"Take {a~b} #2 < c & d\}, not &amp; or <b>."
    answer = Answer(Question("1. x", "x"), 2.0, 0.01, (WrongTurn("turn", -1e-7, 1e-9, reply),))
    blank = BLANK.fullmatch(assignments.blank(answer)).groups()
    assert marked(blank, -1e-7) == (False, reply)
    assert "<b>" not in html.unescape(blank[1])


def test_formulas_get_the_filters_delimiters():
    assert text.line("$R_0 < 1$ in [Chapter 1](a.ipynb)") == r"\(R_0 &lt; 1\) in Chapter 1"
    assert r"\[a &amp;= b\]" in text.paragraphs("So\n\n$$\na &= b\n$$")
    assert text.equations(load("sari").base.model).count(r"\[") == 1
    with pytest.raises(ep.ModelError, match=r"picture plot\.png"):
        text.paragraphs("See ![a plot](plot.png).")


def test_ranges_too_narrow_for_the_sets_are_refused():
    narrow = replace(load("ahaya"), ranges={"alpha": (0.5, 0.501)})
    with pytest.raises(ep.ModelError, match="gave only 2 different sets"):
        list(assignments.with_sets(narrow, 5, None))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--sets", "0"], "from 1 to 500"),
        (["--sets", "501"], "from 1 to 500"),
        (["--sets", "1", "--folder", __file__], "cannot write into"),
    ],
)
def test_a_bad_option_is_named(arguments, words, capsys):
    with pytest.raises(SystemExit):
        moodle.main(arguments)
    assert words in capsys.readouterr().err
