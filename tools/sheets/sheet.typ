// A page for each student. pages.py gives the data. Only the book's own words are read as markup.
#let data = json(bytes(sys.inputs.data))
#let words = data.words
#let markup(source) = eval(source, mode: "markup")
#let grey = luma(90)

#set document(title: data.title, date: none)
#set page(paper: "a4", margin: (x: 2cm, y: 1.6cm))
#set text(size: 10.5pt, lang: data.language)
#set par(spacing: 0.8em)
#set table(stroke: none, inset: (x: 5pt, y: 3pt))
#show heading: set text(size: 11.5pt)
#show heading: set block(above: 1.15em, below: 0.65em)

#let values(student) = table(
  columns: 4,
  table.header(..(words.symbol, words.value, words.meaning, words.unit).map(emph)),
  table.hline(stroke: 0.4pt),
  ..for (symbol, row) in data.symbols.zip(student.values) {
    (markup(symbol), if row.is_own { strong(row.value) } else { row.value }, row.meaning, row.unit)
  },
)

#let blank(each) = grid(
  columns: (1.3em, 4cm, 1fr),
  column-gutter: (0pt, 8pt),
  align: horizon,
  each.number + ".",
  rect(width: 100%, height: 0.62cm, stroke: 0.4pt),
  [#markup(each.label) #if each.hint != "" { text(grey, size: 9pt, "(" + each.hint + ")") }],
)

#for student in data.students {
  pagebreak(weak: true)
  text(size: 15pt, strong(data.title))
  parbreak()
  text(size: 12pt)[#strong(student.number) #h(0.8em) #student.name]

  heading(words.values)
  par(words.own)
  values(student)

  heading(words.questions)
  enum(..data.tasks.map(markup), spacing: 0.8em)

  heading(words.answers)
  par(words.rule)
  stack(spacing: 3pt, ..data.blanks.map(blank))

  heading(words.checking)
  par(student.site)
  par(words.notebook)
  pad(left: 1em, raw(student.code, block: true))
}
