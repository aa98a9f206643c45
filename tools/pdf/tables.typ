// Tables with three rules. As in a browser, no column is narrower than its longest word.

#import "style.typ": *

#let padding = 5pt
// A table of up to this many rows is never split between pages, unless it is much taller: it has
// more than the second number of rows, and they are this many times as long as a line.
#let short-table = 14
#let short-wrapping-table = 9
#let wrapping = 1.3

#let room-for(digits) = if digits != "" { box(hide(digits)) }
#let subscript(digits) = sub(typographic: false, size: 0.75em, digits)
#let power-of-ten(exponent) = box[~×~10#super(typographic: false, size: 0.75em, exponent)]

// Returns the pieces of a cell between which a line may break.
#let unbreakable-pieces(body) = {
  if body.has("children") { return body.children.map(unbreakable-pieces).flatten() }
  if body.func() == text { return body.text.split(" ") }
  if body.func() == raw { return body.text.split(" ").map(raw) }
  if body.func() == link { return unbreakable-pieces(body.body) }
  if body.has("child") { return unbreakable-pieces(body.child) }
  if body.func() in (strong, emph) { return unbreakable-pieces(body.body).map(body.func()) }
  (body,)
}

#let widest(pieces) = calc.max(0pt, ..pieces.map(it => measure(it).width)) + 2 * padding + 0.1pt

// Returns the widths of the columns. Short ones keep their lines whole; long ones share the rest.
#let column-widths(rows, room) = {
  let columns = array.zip(..rows.map(row => row.map(cell => cell.body)))
  let whole = columns.map(widest)
  if whole.sum() <= room { return whole }
  let least = columns.map(cells => widest(cells.map(unbreakable-pieces).flatten()))
  if least.sum() >= room { return least }
  let fair = 0.8 * room / columns.len()
  let kept = whole.zip(least).map(((most, min)) => if most <= fair { most } else { min })
  if kept.sum() < room { least = kept }
  let share = (room - least.sum()) / (whole.sum() - least.sum())
  least.zip(whole).map(((min, most)) => min + share * (most - min))
}

#let ruled-table(head, body, sides, name: none) = context {
  set text(size.small, hyphenate: false)
  set par(justify: false, leading: 0.5em)
  let cell(it) = if it.span == 1 { it.body } else {
    table.cell(colspan: it.span, align: center, it.body)
  }
  let drawn(widths) = table(
    columns: widths,
    align: (x, y) => sides.at(x) + if y < head.len() { bottom } else { top },
    stroke: (x, y) => if y == 0 { (top: 0.7pt) },
    inset: (x: padding, y: if body.len() > short-table { 3.2pt } else { 3.8pt }),
    table.header(..head.flatten().map(cell), table.hline(stroke: 0.4pt)),
    ..body.flatten().map(it => table.cell(breakable: false, it.body)),
    table.hline(stroke: 0.7pt),
  )
  let columns = array.zip(..body.map(row => row.map(cell => text(size.small, cell.body))))
  let wraps = body.len() > short-wrapping-table and columns.map(widest).sum() > wrapping * text-width
  let is-long = body.len() > short-table or wraps
  if is-long { require-room(80pt, above: 13pt) }
  let above = if is-long { 0pt } else { 13pt }
  block(width: 100%, above: above, below: 13pt, breakable: is-long, layout(room => {
    let widths = column-widths((head + body).filter(row => row.len() == sides.len()), room.width)
    let factor = shrink-factor(widths.sum(), room.width + 0.01pt, "the table " + name)
    if factor == 1 { return align(center, drawn(widths)) }
    scale(factor * 100%, reflow: true, box(width: widths.sum(), drawn(widths)))
  }))
}
