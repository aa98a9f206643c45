// What stands in the text: formulas, links, code, verdicts, theorems, exercises and API entries.

#import "style.typ": *

#let is-narrower(limit, body) = measure(body).width < limit.to-absolute()

// Returns 1 for an opening bracket, -1 for a closing one, even with an exponent, and otherwise 0.
#let bracket-step(piece) = {
  let sign = piece.at("base", default: piece).at("text", default: none)
  int(sign in ("(", "[", "{")) - int(sign in (")", "]", "}"))
}

// Typst would break a line after any sign, even within (1 - v). It never breaks what has a class.
#let with-whole-brackets(body) = {
  let (group, depth) = ((), 0)
  for piece in body.at("children", default: (body,)) {
    group.push(piece)
    depth += bracket-step(piece)
    if depth > 0 { continue }
    let joined = group.join()
    let is-bracket = group.len() > 1 or piece.func() == math.lr
    if is-bracket and is-narrower(12em, $joined$) { math.class("normal", joined) } else { joined }
    (group, depth) = ((), 0)
  }
  group.join()
}

// A formula's LaTeX is its alternative text, for a screen reader. A short one is never split.
#let in-line(formula) = {
  let equation = math.equation.with(alt: formula.latex)
  let body = formula.math.body
  if formula.latex.contains("\\frac") {
    // The ledger prints fractions that differ in one subscript, so they keep their full size.
    let full = text(top-edge: "bounds", bottom-edge: "bounds", equation(math.display(body)))
    context if is-narrower(20em, full) { box(full) } else { full }
  } else if body.has("children") or body.func() == math.lr {
    let whole = equation(body)
    context if is-narrower(9em, whole) { box(whole) } else { equation(with-whole-brackets(body)) }
  } else {
    equation(body)
  }
}

#let displayed(formula, number: none) = block(width: 100%, spacing: 1.05em, breakable: false, {
  set par(leading: 0.75em)
  let equation = math.equation.with(block: true, alt: formula.latex, formula.math.body)
  let tag = if number != none { text(font: serif, style: "normal", "(" + number + ")") }
  layout(room => {
    let beside = if tag == none { 0pt } else { 2 * measure[#h(0.5em)#tag].width }
    let factor = shrink-factor(measure(equation()).width, room.width - beside, formula.latex)
    let fitted = text(factor * 1em, equation())
    grid(
      columns: (beside / 2, 1fr, beside / 2),
      align: (left, center + horizon, right + horizon),
      none, fitted, tag,
    )
  })
})

#let anchor(name) = [#metadata(none)#label(name)]

#let book-link(destination, body) = link(destination, text(fill: accent, body))

#let page-link(destination, body, in-brackets: false) = {
  let page = [#words.page~#page-of(destination)]
  book-link(destination, if in-brackets [#body, #page] else [#body (#page)])
}

#let web-link(address, body, note: false) = {
  link(address, text(fill: accent, body))
  if note { footnote(link(address, raw(address))) }
}

// A paragraph that leads into a display stays on its page.
#let lead-in(body, indented: false) = block(sticky: true, width: 100%, {
  set par(first-line-indent: (all: indented))
  par(body)
})

#let topic(body, sticky: false) = block(
  above: 1.2em, below: if sticky { 0.62em } else { 1.2em }, sticky: sticky, width: 100%, par(body),
)

// A list of up to this many items, and of up to this height, is never split between pages.
#let short-list = 5
#let low-list = 200pt
#let bullets(..items) = context {
  let whole = {
    set par(justify: false)
    list(..items)
  }
  let is-tall = measure(whole, width: text-width).height > low-list
  block(above: 0.75em, below: 1.1em, breakable: items.pos().len() > short-list or is-tall, whole)
}

// A summary ends its notebook. It stays whole, so that its last lines never get a page of their own.
#let summary-in(language, body) = block(above: 25pt, width: 100%, breakable: false, {
  text(size.appendix, lang: language, region: none, body + parbreak())
})

// What a translated edition still has in English is hyphenated, and read aloud, as English.
#let in-english(body) = text(lang: "en", region: "GB", body)

#let quotation(body) = block(spacing: 1em, inset: (x: 1.5em), body)
#let pause() = block(spacing: 1.2em, width: 100%, align(center, line(length: 20%, stroke: 0.4pt)))
#let defined-term(body) = block(above: 0.7em, below: 0.55em, sticky: true, body)
#let definition(body) = block(above: 0.55em, below: 0.7em, inset: (left: 1.5em), body)

// Code of up to this many characters is never split between the lines of a paragraph.
#let short-code = 20

// A listing of up to this many lines is never split between pages.
#let short-listing = 13

// Code is made smaller, down to this share, before a line wraps: the rest would look like output.
#let smallest-code = 0.82

#let code-block(code, language, sticky: false, ..look) = {
  let is-long = code.split("\n").len() > short-listing
  let lines(factor) = {
    show raw: set text(factor * size.code, style: "normal")
    show raw: set par(justify: false, leading: 0.62em)
    raw(code, block: true, lang: language)
  }
  let fitted = layout(room => {
    let factor = (room.width - 0.1pt) / calc.max(measure(lines(1)).width, 1pt)
    lines(calc.clamp(factor, smallest-code, 1))
  })
  if is-long { require-room(45pt, above: 9pt) }
  block(
    width: 100%, breakable: is-long, sticky: sticky and not is-long, ..look,
    above: if is-long { 0pt } else { 9pt },
    fitted,
  )
}

#let listing(code, language: none, sticky: false) = code-block(
  code, language, sticky: sticky, fill: ground, inset: (x: 5pt, y: 6pt), below: 9pt,
)

#let printed(output) = code-block(output, none, inset: (x: 5pt), below: 11pt)

#let verdict-colour(kind) = (
  reproduced: rgb("#1d6b47"), given: rgb("#1d6b47"), corrected: rgb("#a5440a"), illustrated: accent,
).at(kind, default: quiet)

#let small-verdict(kind, body) = {
  set text(0.9 * size.small)
  set par(justify: false)
  show strong: it => text(fill: verdict-colour(kind), tracking: 0.03em, smallcaps(it.body))
  block(spacing: 10pt, inset: (left: 9pt), breakable: false, body)
}

#let verdict(kind, body) = {
  let colour = verdict-colour(kind)
  set text(size.small)
  set par(justify: false)
  show strong: it => text(fill: colour, tracking: 0.03em, smallcaps(it.body))
  block(
    spacing: 10pt, inset: (left: 9pt, y: 1.5pt), stroke: (left: 1pt + colour), breakable: false,
    body,
  )
}

#let theorem(number, title, body) = block(spacing: 1.3em, breakable: false, width: 100%, {
  strong(if number == none { words.theorem } else [#words.theorem~#number])
  [ (#title)#strong[.] #h(0.3em)]
  text(style: "italic", body)
  parbreak()
})

#let proof(body) = block(spacing: 1.3em, width: 100%, {
  emph[#words.proof.] + h(0.5em)
  body
  [#box()#h(1fr)#sym.wj#box(inset: (left: 1em), $square.stroked$)]
  parbreak()
})

#let our-result(body) = block(
  width: 100%, spacing: 1.3em, inset: (y: 9pt), stroke: (y: 0.6pt + accent), breakable: false,
  {
    show strong: set text(fill: accent)
    body + parbreak()
  },
)

// The head of an exercise or of its solution, with the way to the other at the right.
#let task-head(name, title, lead, other, kind: none) = block(
  above: 1.5em, below: 0.75em, sticky: true,
  {
    set par(justify: false)
    let way = if other != none {
      link(other, text(size.small, fill: accent)[#lead~#page-of(other)])
    }
    let words = [#strong(name)#if kind != none [ (#kind)]#if title != [] [: #emph(title)]]
    grid(columns: (1fr, auto), column-gutter: 1em, align: bottom, words, way)
  },
)

#let exercise(name, title, body, kind: none, solution: none) = {
  task-head(name, title, words.solution-on, solution, kind: kind)
  body
}

#let solution(name, title, body, exercise: none) = {
  task-head(name, title, words.exercise-on, exercise)
  body
}

// The quick questions are numbered through the book, so that each is easy to find at the back.
#let questions = counter("quick-question")

#let quick-question(prompt, ..choices, answer: none, mark: none) = {
  questions.step()
  block(width: 100%, spacing: 1.3em, inset: 8pt, stroke: 0.4pt + quiet, breakable: false, {
    set par(first-line-indent: 0pt)
    mark
    text(fill: accent, strong[#words.quick-question~#context questions.display().]) + h(0.5em)
    prompt + parbreak()
    set par(justify: false)
    for (letter, choice) in choices.pos() {
      block(above: 0.7em, grid(columns: (1.6em, 1fr), strong[#letter.], choice))
    }
    let way = link(answer, text(size.small, fill: accent)[#words.answer-on~#page-of(answer)])
    block(above: 0.6em, width: 100%, align(right, way))
  })
}

#let quick-answer(replies, question: none, mark: none) = block(
  spacing: 1.1em, width: 100%, breakable: false,
  {
    mark
    let number = context questions.at(question).first()
    let page = [(#words.page~#page-of(question))]
    link(question, text(fill: accent)[#strong[#words.question~#number] #page.]) + h(0.5em)
    replies + parbreak()
  },
)

#let api-entry(kind, name, signature, body) = {
  block(above: 1.6em, below: 0.8em, sticky: true, par(justify: false, hanging-indent: 3em, {
    if kind != none { emph(kind) + " " }
    strong(text(fill: accent, raw(name)))
    raw(signature)
  }))
  set par(first-line-indent: 0pt, spacing: 0.9em)
  show strong: it => text(fill: quiet, tracking: 0.03em, smallcaps(it.body))
  block(above: 0.8em, inset: (left: 1.5em), body + parbreak())
}
