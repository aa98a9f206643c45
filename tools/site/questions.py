"""A quick question on the site.

Each choice is a fold that opens on its own reply, so it needs no script. A number is typed into a
form, which book/_static/js/questions.js holds against the replies in the fold under it.
"""

from bs4 import Tag

from tools.questions import Answer, Question
from tools.site.markup import element, one
from tools.site.words import render


def source(question: Question) -> str:
    """Return the Markdown that stands for a question's cell."""
    name, prompt = question.name, question.prompt
    if question.kind == "choice":
        answers = "\n\n".join(map(_choice, question.answers))
    else:
        replies = "\n\n".join(map(_number, question.answers))
        answers = (
            f'<details class="replies"><summary>{question.fold}</summary>\n{replies}\n</details>'
        )
    return (
        f'<div class="question" id="{name}" role="group" aria-labelledby="{name}-prompt">\n'
        f'<div id="{name}-prompt">\n\n**{question.label}** {prompt}\n\n</div>\n{answers}\n</div>'
    )


def dress(page: Tag) -> None:
    """Finish what `source` began, once Sphinx has made HTML of it."""
    for words in page.select(".choice > summary > p"):  # A summary may hold no paragraph.
        words.name = "span"
        words.insert_before(one(words, "strong"), " ")
    for replies in page.select(".question > .replies"):
        question = replies.find_parent(class_="question") or replies
        form = element(render("answer-form.html"))
        one(form, "input")["aria-describedby"] = question["aria-labelledby"]
        replies.insert_before(form)


def _choice(answer: Answer) -> str:
    return (
        f'<details class="choice {_verdict(answer)}"><summary>\n\n'
        f"**{answer.key}.** {answer.text}\n\n</summary>\n{_reply(answer)}\n</details>"
    )


def _number(answer: Answer) -> str:
    data = f' data-value="{answer.value:.12g}" data-tolerance="{answer.tolerance:.12g}"'
    return _reply(answer, data + (" data-percentage" if answer.is_percentage else ""))


def _reply(answer: Answer, data: str = "") -> str:
    words = f"**{answer.label}** {answer.reply}"
    return f'<div class="reply {_verdict(answer)}"{data}>\n\n{words}\n\n</div>'


def _verdict(answer: Answer) -> str:
    return "right" if answer.is_right else "wrong"
