r"""LaTeX as the plain text that a reader could have typed, line for line.

Each command becomes what it shows: ``\frac{a}{b}`` is ``((a)/(b))``, and ``\left`` is nothing.
A command that we do not know is refused, since leaving it out could change the formula.
Letters that stand together stay so, until `products` parts them.
"""

import re

from epinb.errors import ModelError, refusal_at
from epinb.formula import MAX_DEPTH
from epinb.lookalikes import normalise
from epinb.names import spell_out
from epinb.workbench.reading.doubts import Place
from epinb.workbench.reading.latex_source import mathematics
from epinb.workbench.reading.names import GREEK_NAMES
from epinb.workbench.reading.statements import GAP, JOINING_WORD

_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|.", re.DOTALL)
_SIGN_OF_LATEX = re.compile(r"\\[a-zA-Z\\\[(]|\$|&\s*=.*&\s*=", re.DOTALL)
# What Python makes of \frac, \beta, \alpha, \varphi, \theta and \rho, in a string without an r.
_EATEN = re.compile(r"\frac\s*[{\d]|[\a\b][a-z]|\var[ept]")
_PERHAPS_EATEN = re.compile(r"\t(?:heta|au|imes|ext|anh)(?![a-z])|\r(?:ho|ight)|\nonumber")
_AFTER_A_ROW = re.compile(rf"[\w),.][ \n]*{GAP}\s*$")  # where a word is a remark, and no factor
_ROW_ENDS = ("", "&", r"\quad", r"\qquad", r"\label", r"\nonumber", r"\notag", r"\tag")
_TEST_OF_TIME = re.compile(r"piecewise|(?:[<>]|\\[lg][et]q?)[^=\n]*\\wedge")
_DIFFERENTIAL = re.compile(r"\s*d\s*(.*?)\s*", re.DOTALL)
_SUPERSCRIPT_ON_THE_LEFT = re.compile(r"(?:\\frac\s*\{[^{}^]*d|\\dot)[^=^&]{1,20}\^\s*\{?\s*(\w+)")

_NOTHING = """
    left right middle big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr displaystyle
    textstyle scriptstyle nonumber notag limits nolimits rm it bf cal small footnotesize normalsize
    large centering noindent allowbreak hfill thinspace medspace thickspace enspace mathstrut
"""
_SAME_AS = {
    **dict.fromkeys(_NOTHING.split(), ""),
    **dict.fromkeys(" ,;:>", " "),
    **dict.fromkeys(["!", "/"], ""),
    **dict.fromkeys(["quad", "qquad", "\\", "cr", "newline", "forall"], GAP),
    **dict.fromkeys(["cdot", "times", "ast", "bullet", "cdotp"], "*"),
    **dict.fromkeys(["{", "lbrace", "lbrack", "lparen"], "("),
    **dict.fromkeys(["}", "rbrace", "rbrack", "rparen"], ")"),
    **dict.fromkeys(["le", "leq", "leqslant"], "<="),
    **dict.fromkeys(["ge", "geq", "geqslant"], ">="),
    **dict.fromkeys(["equiv", "coloneqq", "triangleq"], "="),
    **dict.fromkeys(["ldots", "dots", "cdots"], "..."),
    **{name: f" {name} " for name in "exp log ln sin cos tanh min max".split()},  # noqa: SIM905
    **{
        "in": "∈",
        "infty": "∞",
        "lt": "<",
        "gt": ">",
        "div": "/",
        "prime": "'",
        "star": "*",
        "land": "&",
        "wedge": "&",
        "propto": " alpha ",
    },
    **{"dd": "d", "ud": "d", "rmd": "d", "partial": "d", "ell": " l ", "_": "_", "\n": "\n"},
}
_FRACTIONS = {"frac", "dfrac", "tfrac", "cfrac", "nicefrac", "sfrac"}
_DERIVATIVES = {"dv", "odv", "od", "diff", "deriv", "derivative"}
_FONTS = {"mathbf", "boldsymbol", "bm", "mathcal", "mathscr", "mathsf", "mathbb", "mathfrak", "pmb"}
_WRAPPERS = {"boxed", "ensuremath", "mathop", "mathord", "smash", "lefteqn", "num"}
_TEXT = {"text", "textrm", "textit", "textbf", "textnormal", "mbox", "hbox", "textup"}
_WORDS = {"mathrm", "mathit", "operatorname"}
_UNSEEN = {
    "intertext",
    "shortintertext",
    "label",
    "tag",
    "hspace",
    "vspace",
    "phantom",
    "hphantom",
    "vphantom",
    "color",
}
_ACCENTS = {"bar": "bar", "overline": "bar", "hat": "hat", "widehat": "hat"}
_ACCENTS |= {"tilde": "tilde", "widetilde": "tilde"}


def is_latex(text: str) -> bool:
    """Return whether a text is LaTeX, and refuse LaTeX whose backslashes Python has eaten."""
    found = _SIGN_OF_LATEX.search(re.sub("#.*", "", text))
    if _EATEN.search(re.sub("#.*", "", text)) or (found and _PERHAPS_EATEN.search(text)):
        raise ModelError(
            "Python has taken the backslashes of this LaTeX for its own. "
            'Put an r before the opening quotes: r"""...""".'
        )
    return bool(found)


def from_latex(source: str) -> tuple[str, set[str]]:
    r"""Return plain text with the same lines, and the words in it that are single names.

    Examples
    --------
    >>> from_latex(r"\dot{S}_h = -\frac{\beta_{h}S_hI}{N}")[0]
    "S'_h = - ((beta_h S_h I)/(N)) "
    """
    formulas = mathematics(source)
    reader = _Reader(formulas)
    try:
        plain = reader.row(depth=0)
    except ModelError as error:
        lines = source.split("\n")
        number = min(reader.line, len(lines))
        raise refusal_at(Place(number, lines[number - 1]), error) from None
    plain = re.sub(r"(?<=\d) (?=\d{3}(?!\d))", "", re.sub(" +", " ", plain))  # 10\,000
    return plain, reader.words


class _Reader:
    """The tokens that are still to be read, and a method for each kind of command."""

    def __init__(self, source: str) -> None:
        self.stack = _TOKEN.findall(source)[::-1]
        self.commands = {token[1:] for token in self.stack if token.startswith("\\")}
        self.labels = set(filter(str.isalpha, _SUPERSCRIPT_ON_THE_LEFT.findall(source)))
        self.has_tests = bool(_TEST_OF_TIME.search(source))
        self.words: set[str] = set()
        self.line = 1
        self.lines_written = 1

    def take(self) -> str:
        if not self.stack:
            raise ModelError("the LaTeX ends too early. Is a '}' missing?")
        self.line += self.stack[-1].count("\n")
        return self.stack.pop()

    def peek(self) -> str:
        """Return the next token that is no space."""
        return next((token for token in reversed(self.stack) if not token.isspace()), "")

    def row(self, depth: int) -> str:
        """Read up to the end of the group, or of the text."""
        if depth > MAX_DEPTH:
            raise ModelError("a formula may be nested {most} deep at most.", most=MAX_DEPTH)
        text = ""
        while self.stack and self.stack[-1] != "}":
            token = self.take()
            if token == r"\over":
                return _fraction(text.strip(), self.row(depth + 1).strip())
            if token in "_^":
                text = self.script(text, token, depth)
            elif token[1:] in _TEXT and _AFTER_A_ROW.search(text[-80:]):
                word = self.text(self.verbatim())
                is_remark = self.peek() in _ROW_ENDS and not re.search(JOINING_WORD, word)
                text += GAP if is_remark else word
            else:
                text += self.thing(token, depth)
                if token[1:] in GREEK_NAMES and self.stack and self.stack[-1].isdigit():
                    text = text.rstrip(" ")  # \beta1 is a name, as β1 is.
            if depth == 0:  # Line ends inside a group come after it, so that the count is kept.
                text += "\n" * (self.line - self.lines_written)
                self.lines_written = self.line
        if depth == 0 and self.stack:
            raise ModelError("a '}' closes nothing.")
        return text

    def argument(self, depth: int) -> str:
        if depth > MAX_DEPTH:
            raise ModelError("a formula may be nested {most} deep at most.", most=MAX_DEPTH)
        while (token := self.take()).isspace():
            pass
        return self.thing(token, depth + 1).strip()

    def verbatim(self) -> str:
        """Return an argument as it stands."""
        while (text := self.take()).isspace() or text == "*":
            pass
        while text.count("{") > text.count("}"):
            text += self.take()
        return text[1:-1] if text.startswith("{") else text

    def thing(self, token: str, depth: int) -> str:
        if token == "{":
            inside = self.row(depth + 1)
            self.take()
            return inside
        if token.startswith("\\"):
            return self.command(token[1:], depth)
        if token == "&":
            return GAP
        if token.isspace() or token == "~":
            return " "
        name = spell_out(token)
        return f" {name} " if name in GREEK_NAMES else token

    def command(self, name: str, depth: int) -> str:
        if name in ("left", "right") and self.peek() == ".":
            self.verbatim()
        if name in ("wedge", "bigwedge") and not self.has_tests:  # picked for its looks
            return " Lambda "
        if name in _SAME_AS:
            return _SAME_AS[name].replace("\n", " ")
        if letter := self.greek(name):
            return f" {letter} "
        if name in _FRACTIONS:
            return _fraction(self.argument(depth), self.argument(depth))
        if name in _DERIVATIVES:
            above = self.argument(depth)
            if self.peek() != "{":
                return _fraction("d", f"d{above}")
            return _fraction(f"d{above}", f"d{self.argument(depth)}")
        if name == "sqrt":
            return self.root(depth)
        if name == "dot":
            return self.argument(depth) + "'"
        if name in ("overset", "stackrel"):
            is_dot = self.verbatim().strip() in (".", r"\cdot", r"\bullet")
            return self.argument(depth) + "'" * is_dot
        if name in _ACCENTS:
            return self.accent(self.argument(depth), _ACCENTS[name])
        if name in _FONTS | _WRAPPERS:
            return self.argument(depth)
        if name in _WORDS:
            return self.word(self.argument(depth))
        if name in _TEXT:
            return self.text(self.verbatim())
        if name in ("underbrace", "overbrace"):
            inside = self.argument(depth)
            if self.peek() in ("_", "^"):
                self.verbatim(), self.verbatim()
            return f" {inside} "
        if name in _UNSEEN or name == "textcolor":
            self.verbatim()
            return " "
        raise _unknown(name)

    def greek(self, name: str) -> str:
        r"""Return a letter's name. \varphi is phi, unless the text has a \phi too."""
        plain = name if name in GREEK_NAMES else re.sub("^(var|up)", "", name)
        if plain not in GREEK_NAMES:
            return ""
        if plain != name and plain in self.commands:
            self.words.add(name)
            return name
        return plain

    def root(self, depth: int) -> str:
        if self.peek() != "[":
            return f" sqrt({self.argument(depth)}) "
        degree = ""
        while not degree.endswith("]"):
            degree += self.take()
        return f" (({self.argument(depth)})^(1/{degree.strip()})) "

    def accent(self, name: str, accent: str) -> str:
        """Return a name such as Nbar, which SymPy prints with its accent."""
        stem, underscore, subscript = name.partition("_")
        self.words.add(stem + accent)
        return f" {stem}{accent}{underscore}{subscript} "

    def word(self, word: str) -> str:
        if re.fullmatch(JOINING_WORD, word):
            return f"{GAP}{word} "
        if not re.fullmatch(r"[A-Za-z]\w+", word) or re.fullmatch("d[tA-Z].*", word):
            return word
        self.words.add(word)
        return f" {word} "

    def text(self, words: str) -> str:
        """Return a name, or a gap for a remark."""
        word = words.strip().replace(r"\_", "_")
        if re.fullmatch(r"[-+=,.()\d\s]*", word):
            return words.replace("\n", " ")
        return self.word(word) if re.fullmatch(r"\w+", word) else GAP

    def script(self, before: str, sign: str, depth: int) -> str:
        """Return the text so far, with a subscript, a power, or a label that is set high."""
        before = before.rstrip(" ")
        script = self.argument(depth)
        label = re.sub(r"[\s,]", "", normalise(script))
        if sign == "^" and label == "'":
            return before + "'"
        if sign == "^" and not (label == "*" or label in self.labels or _is_bracketed(label)):
            if self.peek() != "_":
                return f"{before}^({script}) "
            self.verbatim()
            return f"{self.script(before, '_', depth + 1).rstrip()}^({script}) "

        label = "star" if label == "*" else label.strip("()")
        if not re.fullmatch(r"\w+", label):
            raise ModelError(
                "cannot read the subscript '{script}'. Use letters and digits.", script=script
            )
        if sign == "^" and self.peek() == "_":
            self.verbatim()
            before = self.script(before, "_", depth + 1).rstrip()
        has_subscript = re.search(r"_\w+$", before[-80:])
        return f"{before}{'' if has_subscript else '_'}{label.replace('_', '')} "


def _is_bracketed(label: str) -> bool:
    return bool(re.fullmatch(r"\(\w\)", label))


def _fraction(above: str, below: str) -> str:
    differential = _DIFFERENTIAL.fullmatch(above)
    if differential and re.fullmatch(r"d\s*t", below):
        return f" d{differential[1]}/dt " if differential[1] else " d/dt "
    return f" (({above})/({below})) "


def _unknown(name: str) -> ModelError:
    command = f"\\{name}"
    if name in ("sum", "prod"):
        return ModelError("write the terms of {command} out, one by one.", command=command)
    if name == "int":
        return ModelError("integrals are not supported.")
    return ModelError(
        "cannot read {command}. If it is your own command, paste its \\newcommand too.",
        command=command,
    )
