// A diploma or certificate, in Typst (https://typst.app/docs). docs/documents.md lists the fields of `data`.
// A picture in this file's folder can be used: #image("emblem.png", width: 30mm).
#let data = json(bytes(sys.inputs.data))

#let ink = rgb("#16294d")
#let paper = rgb("#fffdf6")
// Gold, silver and bronze for the degrees; blue for any other diploma, green for a certificate.
#let accent = if data.degree != none {
  (rgb("#ab7f16"), rgb("#6f7b8a"), rgb("#a45a2a")).at(data.degree - 1)
} else if data.kind == "diploma" { rgb("#2b62a8") } else { rgb("#1f7568") }

#let (width, height) = (297mm, 210mm)
#let at(x, y, body) = place(top + left, dx: x, dy: y, body)
#let ring(x, y, radius, ..style) = at(x - radius, y - radius, circle(radius: radius, ..style))
#let frame(inset, ..style) = at(inset, inset, rect(width: width - 2 * inset, height: height - 2 * inset, ..style))
#let path(points, ..style) = at(0mm, 0mm, curve(..style, curve.move(points.first()), ..points.map(curve.line)))

// An amplitude-modulated carrier and its mirror image. `point` turns (along, across) into (x, y).
#let carrier(length, beats, point) = for sign in (1, -1) {
  let steps = beats * 64
  path(stroke: 0.45pt + accent.lighten(if sign == 1 { 35% } else { 60% }), range(steps + 1).map(step => {
    let phase = step / 64 * 360deg
    point(length * step / steps, sign * (1.55mm - 0.95mm * calc.cos(phase)) * calc.sin(4 * phase))
  }))
}

#let border = {
  frame(11mm, stroke: 8mm + ink)
  frame(6mm, stroke: 0.8pt + accent)
  frame(16.5mm, stroke: 1.4pt + accent)
  frame(17.8mm, stroke: 0.4pt + accent)
  for y in (11mm, height - 11mm) { carrier(width - 22mm, 11, (along, across) => (11mm + along, y + across)) }
  for x in (11mm, width - 11mm) { carrier(height - 22mm, 8, (along, across) => (x + across, 11mm + along)) }
  for x in (11mm, width - 11mm) {
    for y in (11mm, height - 11mm) {
      ring(x, y, 6.5mm, fill: ink, stroke: 1pt + accent)
      for radius in (4.4mm, 2.7mm) { ring(x, y, radius, stroke: 0.5pt + accent.lighten(45%)) }
      ring(x, y, 1.1mm, fill: accent.lighten(45%))
    }
  }
}

// A seal with a lattice mast on the air, and faint waves that spread from it over the page.
#let (seal-x, seal-y) = (width / 2, 174mm)
#let waves = for step in range(1, 22) {
  ring(seal-x, seal-y, 13mm + step * 9mm, stroke: 0.5pt + color.mix((accent, 11%), (paper, 89%)))
}
#let seal = {
  let from-centre(x, y) = (seal-x + x, seal-y + y)
  let polar(radius, angle, y: 0mm) = from-centre(radius * calc.cos(angle), y + radius * calc.sin(angle))
  let wire = (paint: paper, thickness: 0.8pt, cap: "round", join: "round")
  path(fill: accent, range(360).map(step => polar(14mm + 0.5mm * calc.cos(step * 30deg), step * 1deg)))
  ring(seal-x, seal-y, 11.8mm, fill: ink, stroke: 0.6pt + paper)
  for side in (1, -1) {
    let leg(y, side) = from-centre(side * (y + 3.5mm) * 0.28, y)
    path(stroke: wire, (leg(-3.5mm, side), leg(8.5mm, side)))
    path(stroke: wire + (thickness: 0.45pt), (leg(0mm, side), leg(2.2mm, -side), leg(4.8mm, side), leg(8mm, -side)))
    for radius in (2.8mm, 4.8mm, 6.8mm) {
      let arc = range(-38, 39, step: 4).map(angle => polar(side * radius, angle * 1deg, y: -3.5mm))
      path(stroke: wire + (paint: accent.lighten(50%)), arc)
    }
  }
  ring(seal-x, seal-y - 3.5mm, 1mm, fill: paper)
}

// The call in Morse code. In `tree` a dot leads from position n to 2n, and a dash to 2n + 1.
#let morse(call) = {
  let tree = "  ETIANMSURWDKGOHVF L PJBXCYZQ  54 3   2       16 /     7   8 90"
  let sign(node) = str(node, base: 2).slice(1).clusters().map(bit => box(
    width: if bit == "0" { 0.22em } else { 0.66em }, height: 0.22em, radius: 0.11em, fill: accent,
  )).join(h(0.22em))
  call.clusters().map(letter => tree.position(letter)).filter(node => node not in (none, 0)).map(sign).join(h(0.8em))
}

// Sets `body`, whose sizes are in em, as large as its room allows, so that long names never spill over.
#let fitted(room-width, room-height, size, body) = context {
  let sized(size) = block(width: room-width, text(size, body))
  let size = size
  while size > 2pt and measure(sized(size)).height > room-height { size *= 0.95 }
  block(width: room-width, height: room-height, align(center + horizon, sized(size)))
}
#let centred(y, room-height, size, body) = at(30mm, y, fitted(width - 60mm, room-height, size, body))
#let row(words, size: 1em, above: 0.7em, ..style) = if words != "" {
  let breakable = words.replace(regex("\\S{40,}"), found => found.text.clusters().join("\u{200b}"))
  block(above: above, below: 0pt, text(size, ..style, breakable))
}

#let signature(x, judge) = at(x, 172mm, block(width: 80mm, {
  line(length: 100%, stroke: 0.5pt + ink)
  v(1mm)
  fitted(80mm, 10mm, 11pt, { row(judge.role, style: "italic"); row(judge.name, above: 0.5em) })
}))

#set document(title: data.prize + " — " + data.call, author: data.organizer)
#set page(width: width, height: height, margin: 0mm, fill: paper)
#set text(font: "Libertinus Serif", fill: ink, lang: data.language, hyphenate: false)
#set par(leading: 0.45em)
#set block(spacing: 0pt)

#waves
#frame(8mm, stroke: 18mm + paper)
#border
#seal

#centred(22mm, 9mm, 11pt, row(upper(data.organizer), tracking: 0.12em))
#centred(31mm, 20mm, 17pt, {
  row(data.contest, weight: "semibold")
  row(data.when, size: 0.8em, style: "italic")
})
#centred(53mm, 29mm, 20pt, {
  row(upper(data.heading), size: 3em, weight: "bold", tracking: 0.14em, fill: accent)
  row(data.degree_words, size: 1.1em, above: 0.65em, tracking: 0.08em, weight: "semibold", fill: accent)
})
#centred(85mm, 71mm, 18pt, {
  row(data.awarded, style: "italic")
  row(data.call, size: 2.3em, above: 0.85em, weight: "bold", tracking: 0.06em, features: ("zero",))
  block(above: 0.75em, text(top-edge: 0pt, morse(data.call)))
  for (index, name) in data.names.enumerate() {
    row(name, size: if data.names.len() > 1 { 1.25em } else { 1.45em }, above: if index == 0 { 0.9em } else { 0.55em })
  }
  row(data.club, size: 0.85em, style: "italic")
  row(data.coach_line, size: 0.85em, above: 0.55em, style: "italic")
  row(data.reason, size: 1.3em, above: 1.1em, weight: "bold", fill: accent.darken(10%))
  row((data.table, data.result).filter(part => part != "").join(". ", default: ""), size: 0.8em)
})

// The first and the last judge sign.
#if data.judges.len() > 0 { signature(36mm, data.judges.first()) }
#if data.judges.len() > 1 { signature(width - 116mm, data.judges.last()) }
