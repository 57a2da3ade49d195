// Draws the pages that canvas.py describes.
#let data = json(bytes(sys.inputs.document))
#set document(title: data.title, date: none)
#set text(lang: data.language, top-edge: "baseline", bottom-edge: "baseline", ligatures: false, overhang: false)

// Wider than any page, so that no line is broken again.
#let room = 2000pt
#let aligned = (left: (left, 0), center: (center, 0.5), right: (right, 1))

#let draw(item) = {
  let (x, y) = item.at.map(value => value * 1pt)
  if item.kind == "text" {
    let (side, share) = aligned.at(item.align)
    let face = if item.mono { "DejaVu Sans Mono" } else { "Libertinus Serif" }
    let weight = if item.bold { "bold" } else { "regular" }
    let line = text(item.text, font: face, size: item.size * 1pt, weight: weight, fill: luma(item.shade))
    place(dx: x - share * room, dy: y, block(width: room, align(side, line)))
  } else if item.kind == "shape" {
    let dash = if item.dashed { "dashed" }
    place(curve(
      stroke: if item.weight > 0 { (thickness: item.weight * 1pt, paint: luma(item.shade), dash: dash, join: "round") },
      fill: if item.fill != none { luma(item.fill) },
      ..for stroke in item.strokes {
        let spots = stroke.map(((x, y)) => (x * 1pt, y * 1pt))
        (curve.move(spots.first()), ..spots.slice(1).map(curve.line))
      },
    ))
  } else if item.kind == "inset" {
    place(dx: x, dy: y, block(width: item.width * 1pt, height: item.height * 1pt, clip: true, item.items.map(draw).join()))
  } else {
    place(dy: y, hide(heading(level: item.level, item.text)))
  }
}

#for sheet in data.pages {
  page(width: sheet.width * 1pt, height: sheet.height * 1pt, margin: 0pt, sheet.items.map(draw).join())
}
