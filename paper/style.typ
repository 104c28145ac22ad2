// The page, and the floats on it.

#let accent = rgb("#8c1d18")

#let article(title: none, authors: (), body) = {
  set document(title: title, author: authors, date: none)
  // The text is as wide as the figures, 7 inches.
  set page(
    paper: "a4",
    margin: (x: (210mm - 7in) / 2, top: 17mm, bottom: 19mm),
    columns: 2,
    footer: context text(8pt, luma(90))[#title #h(1fr) #counter(page).display()],
  )
  set columns(gutter: 16pt)
  set text(font: "Libertinus Serif", size: 9.7pt, lang: "en", region: "gb")
  set par(justify: true, leading: 0.52em, spacing: 0.9em)
  set list(indent: 0pt, body-indent: 0.5em, spacing: 0.65em)
  set heading(numbering: "1.1")
  show heading: set text(accent)
  show heading.where(level: 1): set text(12pt)
  show heading.where(level: 2): set text(10.2pt)
  show heading: set block(above: 1.25em, below: 0.7em)
  show raw: set text(8pt, hyphenate: false)
  show raw.where(block: false): box
  set place(clearance: 1.5em)
  set figure(gap: 0.5em)
  show figure.where(kind: table): set figure.caption(position: top)
  show figure.caption: it => align(left, text(8.5pt)[*#it.supplement #context it.counter.display(it.numbering).* #it.body])
  show bibliography: set text(8.3pt)
  show bibliography: set par(spacing: 0.55em, justify: false)
  body
}

// Floats across both columns, side by side if there are several. Tables float so too:
// within a column, one runs off the page if wide figures have left it too little room.
#let wide(edge: top, ..figures) = place(edge, float: true, scope: "parent", grid(
  columns: (1fr,) * figures.pos().len(), column-gutter: 14pt, align: top, ..figures,
))

#let plot(name) = image("/run/figures/" + name + ".pdf")
// What a figure says of its runs, sizes and baselines.
#let notes(name) = json("/run/notes.json").at(name).replace(" = ", "\u{a0}=\u{a0}")

#let ruled(columns: auto, align: left, header: (), rows) = {
  set text(8.3pt)
  set par(justify: false)
  table(
    columns: columns, align: align, stroke: none, inset: (x: 3pt, y: 2.6pt),
    table.hline(stroke: 0.7pt), table.header(..header), table.hline(stroke: 0.4pt),
    ..rows.flatten(),
    table.hline(stroke: 0.7pt),
  )
}
