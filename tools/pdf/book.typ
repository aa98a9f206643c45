// The book as a whole: the page, the front matter, the headings and the running heads.

#import "style.typ": *
#import "blocks.typ": *
#import "figures.typ": *
#import "tables.typ": *

// A chapter's heading carries its number, and Typst writes that into the PDF's outline.
#let chapter(title, number: none, part: none, marks: none, outlined: true) = {
  pagebreak(weak: true)
  marks
  [#metadata((number: number, part: part)) <chapter>]
  v(16mm)
  block(height: 1em, below: 1.1em, if number != none {
    text(13pt, fill: accent, tracking: 0.06em, smallcaps[#words.chapter #number])
  })
  let numbering = if number != none { (..) => number + "." }
  heading(level: 1, numbering: numbering, outlined: outlined, bookmarked: true, title)
}

// A notebook under a chapter starts a page of its own, and is listed among the chapter's headings.
#let section(title, marks: none) = {
  pagebreak(weak: true)
  marks
  show heading: it => block(below: 9mm, text(19pt, weight: "regular", it.body))
  heading(level: 2, title)
}

#let chapter-of(heading) = query(selector(<chapter>).before(heading.location())).last().value

#let solutions-to(number, title) = {
  let name = if number == none { title } else [#words.chapter #number. #title]
  [#heading(level: 2, name) <solutions-to>]
}

// What is for looking up, and not for reading through, is set a little smaller.
#let appendix(body) = text(size.appendix, body)

#let references(body) = {
  set text(size.appendix)
  set par(first-line-indent: 0pt, spacing: 1em)
  set heading(outlined: false, bookmarked: true)
  show heading: set text(size.text)
  show heading: set block(above: 1.4em, below: 0.7em)
  // The words before the first heading are an introduction, and the entries after it hang.
  let first = body.children.position(it => it.func() == heading)
  body.children.slice(0, first).join()
  set par(hanging-indent: 1.5em)
  if first != none { body.children.slice(first).join() }
}

#let opens-a-chapter(sheet) = query(<chapter>).any(it => it.location().page() == sheet)

// A chapter's first page has no running head, so its folio stands at the foot.
#let foot = context if opens-a-chapter(here().page()) {
  align(center, text(size.small, counter(page).display()))
}

// Returns the section to which a page's first line belongs, or else the first that starts on it.
#let section-at-top(sections, sheet) = {
  let is-above(it) = it.location().page() < sheet or it.location().position().y < margin.top + 1pt
  sections.filter(is-above).at(-1, default: sections.at(0, default: none))
}

// The chapter on the left-hand page and the section on the right, each with the folio outside.
#let running-head = context {
  let sheet = here().page()
  let begun(level) = query(heading.where(level: level)).filter(it => it.location().page() <= sheet)
  let chapter = begun(1).at(-1, default: none)
  if chapter == none or opens-a-chapter(sheet) { return }
  let number = chapter-of(chapter).number
  let title = if number == none { chapter.body } else [#words.chapter #number. #chapter.body]
  let sections = begun(2).filter(it => it.location().page() >= chapter.location().page())
  let section = section-at-top(sections, sheet)
  let subtitle = if section == none { title } else { section.body }
  // Every chapter has an Exercise 1, so both pages say whose solutions these are.
  if section != none and section.at("label", default: none) == <solutions-to> {
    title = [#title · #subtitle]
    subtitle = title
  }
  let folio = counter(page).display()
  set text(size.small)
  if calc.even(sheet) {
    [#folio #h(1fr) #emph(title)]
  } else {
    [#emph(subtitle) #h(1fr) #folio]
  }
  v(-0.2em)
  line(length: 100%, stroke: 0.4pt + quiet)
}

#let title-pages(title, author, year) = {
  set par(justify: false, first-line-indent: 0pt)
  set text(hyphenate: false)
  page(header: none, {
    v(2fr)
    line(length: 100%, stroke: 1.2pt + accent)
    v(9mm)
    text(34pt, fill: accent, title.split(", ").join(",\n"))
    v(7mm)
    block(width: 80%, text(15pt, emph(words.subtitle)))
    v(7mm)
    line(length: 100%, stroke: 0.4pt + accent)
    if words.notice != none {
      v(7mm)
      block(width: 80%, text(size.appendix, words.notice))
    }
    v(4fr)
    text(13pt)[#upper(author.first())#author.slice(author.first().len()) #h(1fr) #year]
  })
  page(header: none, {
    set text(size.small)
    set par(spacing: 1.2em)
    v(1fr)
    block(width: 75%, ([#emph(title) \ © #year #author], ..words.notes).map(par).join())
  })
}

#let contents-line(target, label, title, indent: 0pt, width: 1.6em, dots: true) = {
  set par(justify: false)
  let leader = if dots { repeat(gap: 0.45em, justify: false, text(fill: quiet)[.]) }
  let words = [#title #box(width: 1fr, align(right, leader))]
  link(target, grid(
    columns: (indent, width, 1fr, 2.2em),
    none, label, words, align(right + bottom, page-of(target)),
  ))
}

#let contents = {
  chapter(words.contents, outlined: false)
  let entry(heading) = {
    if heading.level > 1 {
      let line = contents-line(heading.location(), none, heading.body)
      return block(spacing: 0.6em, breakable: false, line)
    }
    let (number, part) = chapter-of(heading)
    if part != none {
      let caption = text(fill: accent, tracking: 0.06em, smallcaps(part))
      block(above: 2em, below: 0pt, sticky: true, caption)
    }
    let line = contents-line(heading.location(), number, heading.body, dots: false)
    block(above: 1.15em, below: 0.7em, sticky: true, strong(line))
  }
  context query(heading).filter(it => it.outlined and it.level <= 2).map(entry).join()
}

#let list-of-figures = context {
  let entries = query(<figure-entry>)
  if entries == () { return }
  chapter(words.figures, outlined: false)
  set text(size.appendix)
  // The figures of the solutions come last in the book, but are listed with their chapters.
  let prefix(entry) = entry.value.number.split(".").first()
  for each in entries.map(prefix).dedup() {
    for entry in entries.filter(entry => prefix(entry) == each) {
      let (number, short) = entry.value
      let line = contents-line(entry.location(), number, short, width: 3em)
      block(spacing: 0.65em, breakable: false, line)
    }
    v(1.5em, weak: true)
  }
}

#let book(title: none, author: none, year: none, body) = {
  // Without a date, the same pages give the same file.
  set document(
    title: title, author: author, description: words.subtitle, date: none,
    keywords: words.keywords.split(", "),
  )
  set page(..sheet, margin: margin, numbering: "i", header: running-head, footer: foot)
  set page(header-ascent: 7mm, footer-descent: folio-drop)
  set text(size.text, font: serif, lang: words.language, region: words.region, overhang: false)
  set par(justify: true, leading: 0.62em, spacing: 0.62em, first-line-indent: 1.3em)
  set list(indent: 0.6em, spacing: 0.62em)
  set enum(indent: 0.6em, spacing: 0.62em)
  show enum: set block(spacing: 0.9em)
  show math.equation: set text(font: mathematics, weight: 400)
  // With less room between them, the entries -a and -b would read as one difference.
  set math.mat(row-gap: 0.5em, column-gap: 1.4em)
  set math.vec(gap: 0.5em)
  show selector.or(math.mat, math.vec): it => {
    show math.frac: math.display
    it
  }
  // With a style of its own, an unused soft hyphen stays out of the text that a reader searches.
  show "\u{ad}": set text(hyphenate: true)
  show "◀": set text(0.75em, font: "DejaVu Sans", baseline: -0.1em)
  set raw(theme: "code.tmTheme")
  show raw: set text(font: mono, size: 1.02em)
  show raw.where(block: false): it => if it.text.len() <= short-code { box(it) } else { it }

  show heading: set par(justify: false)
  show heading: set text(hyphenate: false)
  show heading.where(level: 1): it => block(
    above: 0pt, below: 13mm, text(23pt, weight: "regular", it.body),
  )
  show heading.where(level: 2): set text(14pt)
  show heading.where(level: 2): set block(above: 25pt, below: 12pt)
  show heading.where(level: 3): set text(11.5pt)
  show heading.where(level: 3): set block(above: 18pt, below: 9pt)
  show heading.where(level: 4): set text(size.text, weight: "regular", style: "italic")

  // The check of the margins reads this.
  let frame = (
    left: margin.x,
    right: sheet.width - margin.x,
    bottom: text-bottom,
    folio: text-bottom + folio-drop,
  )
  [#metadata(frame.pairs().map(((side, at)) => (side, at.pt())).to-dict()) <frame>]

  title-pages(title, author, year)
  contents
  list-of-figures
  // Page 1 is a right-hand page. If that leaves a blank one, it has no running head.
  {
    set page(header: none)
    pagebreak(weak: true, to: "odd")
  }
  set page(numbering: "1")
  counter(page).update(1)
  body
}
