// The measures, faces and colours that the other files share.

// From words.py, in the edition's language
#let words = json("words.json")

// A4, which every copy shop has. A line of 88 characters of code just fits between the margins.
#let sheet = (width: 210mm, height: 297mm)
#let margin = (x: 30mm, top: 31mm, bottom: 28mm)
#let text-width = sheet.width - 2 * margin.x
#let text-bottom = sheet.height - margin.bottom
#let folio-drop = 11mm

#let serif = ("New Computer Modern", "New Computer Modern Math", "DejaVu Sans")
#let mathematics = "New Computer Modern Math"
#let mono = ("DejaVu Sans Mono", "DejaVu Sans")
#let size = (text: 11pt, appendix: 10pt, small: 9.5pt, code: 7.8pt)

#let accent = rgb("#17466e")
#let quiet = luma(90)
#let ground = luma(245)

// What is too wide is made smaller, but not below this share of its size: it must stay legible.
#let smallest = 0.7

#let shrink-factor(needed, room, name) = {
  let factor = calc.min(1, room / calc.max(needed, 1pt))
  assert(factor >= smallest, message: "too wide for the page, so break it into lines: " + name)
  factor
}

// Turns the page unless this much of it is left, so that no long thing starts with a stub.
#let require-room(height, above: 0pt) = {
  block(height: height, above: above, below: 0pt, breakable: false)
  v(-height)
}

#let page-of(place) = context counter(page).at(place).first()
