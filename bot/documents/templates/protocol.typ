// The protocol. bot/documents/protocol.py passes every word of it.
#let data = json(bytes(sys.inputs.data))

#set document(title: data.heading + ". " + data.title, author: data.organizer)
#set text(font: "Libertinus Serif", size: 10pt, lang: data.language, number-width: "tabular")
#set page(
  paper: "a4",
  flipped: true,
  margin: (x: 12mm, top: 14mm, bottom: 16mm),
  footer: context text(8pt, grid(
    columns: (1fr, auto),
    column-gutter: 2em,
    [#data.title. #data.state], counter(page).display("1 / 1", both: true),
  )),
)

// A word too long for its cell may break anywhere rather than run over its neighbour.
#let breakable(words) = words.replace(regex("[^\\s-]{25,}"), found => found.text.clusters().join("\u{200b}"))

// An entry takes a line of the table for each operator, and one more for a remark.
#let entry(row, columns) = {
  let lines = calc.max(..row.cells.map(stack => stack.len()))
  for line in range(lines) {
    for (stack, column) in row.cells.zip(columns) {
      if line < stack.len() {
        let weight = if column.key in ("call", "score") { "bold" } else { "regular" }
        let span = if stack.len() == 1 { lines } else { 1 }
        (table.cell(rowspan: span, breakable: lines > 6, text(weight: weight, breakable(stack.at(line)))),)
      }
    }
  }
  if row.remark != "" {
    (table.cell(colspan: columns.len(), align: left, text(9pt, style: "italic", row.remark)),)
  }
}

#let signatures = block(breakable: false, inset: (top: 8mm), grid(
  columns: (auto, 50mm, auto),
  column-gutter: 8mm,
  row-gutter: 8mm,
  align: bottom,
  ..data.judges.map(((role, name)) => (
    role,
    line(length: 100%, stroke: 0.4pt),
    [\/ #if name == "" { box(line(length: 55mm, stroke: 0.4pt)) } else { name } \/],
  )).flatten(),
))

#let results(section, signed) = {
  let columns = section.columns
  let across = table.cell.with(colspan: columns.len(), align: left, inset: (x: 0pt, y: 6pt))
  let title = strong(text(11pt, section.title)) + if section.remark != "" { h(1em) + emph(section.remark) }
  table(
    columns: columns.map(column => column.width * 1fr),
    align: columns.map(column => horizon + if column.left { left } else { center }),
    stroke: 0.4pt,
    inset: (x: 3pt, y: 4pt),
    table.header(
      across(stroke: (x: none, top: none), title),
      ..columns.map(column => table.cell(fill: luma(232), align: center + horizon, strong(text(8.5pt, column.title)))),
    ),
    ..section.rows.map(row => entry(row, columns)).flatten(),
    ..if signed { (table.footer(repeat: false, across(stroke: (x: none, bottom: none), signatures)),) },
  )
}

#align(center, {
  set par(spacing: 0.9em)
  par(data.organizer)
  par(strong(text(16pt, tracking: 0.06em, upper(data.heading))))
  par(strong(text(13pt, data.title)))
  par(emph(data.state))
})
#data.facts.map(fact => [#fact]).join(linebreak())

// The signatures never stand alone on a page: they are the last table's footer, or the last paragraph sticks to them.
#for (index, section) in data.sections.enumerate() {
  results(section, index == data.sections.len() - 1 and data.appendices == ())
}

#for (index, appendix) in data.appendices.enumerate() {
  block(sticky: true, above: 1.6em, below: 0.8em, strong(text(11pt, appendix.title)))
  for (number, item) in appendix.items.enumerate(start: 1) {
    block(sticky: index == data.appendices.len() - 1 and number == appendix.items.len(), spacing: 0.8em, item)
  }
}

#if data.appendices != () or data.sections == () { signatures }
