// The content arrives as JSON, and strings are shown as they are: nothing in them is evaluated.
#let report = json(bytes(sys.inputs.document))
#let ink = rgb("#1c2430")
#let grey = rgb("#586272")
#let hairline = 0.4pt + rgb("#cfd4dc")
#let tones = (
  plain: (rgb("#1f4e79"), rgb("#edf2f8")),
  pass: (rgb("#17693a"), rgb("#e9f5ed")),
  fail: (rgb("#b3261e"), rgb("#fcebea")),
  inconclusive: (rgb("#8a5a00"), rgb("#fdf4de")),
)
// A word longer than a line may break anywhere. A hash of 64 digits stays whole.
#let breakable(words) = words.replace(regex("\S{66,}"), found => found.text.clusters().join("\u{200b}"))
#let put(spans) = for (words, low) in spans {
  if low { sub(typographic: false, size: 0.78em, baseline: 0.22em, words) } else { breakable(words) }
}
#let is-given(spans) = spans.first().first() != ""
#let quiet(body) = text(fill: grey, body)
#let small(body) = text(size: 7pt, body)
#let short-title = if report.title.clusters().len() > 70 { report.title.clusters().slice(0, 69).join() + "…" } else { report.title }

#set document(title: report.title, date: none)
#set text(font: report.fonts, size: 8.3pt, fill: ink, lang: "en", ligatures: false)
#set par(leading: 0.6em, spacing: 0.95em)
#set page(
  paper: "a4",
  margin: (left: 22mm, right: 16mm, y: 20mm),
  header: context if here().page() > 1 { small(quiet(short-title)) },
  footer: context small(quiet[#report.footer #h(1fr) Page #counter(page).display("1 of 1", both: true)]),
)
#show heading.where(level: 1): it => block(
  width: 100%, above: 2em, below: 1em, inset: (bottom: 4pt), stroke: (bottom: 0.8pt + ink), sticky: true,
  text(size: 11.5pt, it.body),
)
#show heading.where(level: 2): it => block(above: 1.5em, below: 0.8em, sticky: true, text(size: 8.8pt, it.body))

#let cell(spans, column) = {
  let word = spans.first().first()
  if column == "v" and word in tones { text(fill: tones.at(word).first(), weight: "bold", word) } else { put(spans) }
}

#let blocks = (
  banner: it => {
    let (tone, tint) = tones.at(it.tone)
    block(width: 100%, fill: tint, stroke: (left: 4pt + tone), inset: 11pt, above: 1.6em, below: 1.6em)[
      #text(size: 16pt, weight: "bold", fill: tone, put(it.word)) #h(12pt) #text(size: 10.5pt, put(it.detail))
    ]
  },
  heading: it => {
    if it.new_page { pagebreak(weak: true) }
    heading(level: it.level, if it.level == 1 [#it.count #h(0.5em) #put(it.text)] else { put(it.text) })
  },
  paragraph: it => block(below: 1.2em, if it.quiet { quiet(put(it.text)) } else { put(it.text) }),
  facts: it => grid(
    columns: (42mm, 1fr), column-gutter: 8pt, row-gutter: 0.8em,
    ..it.rows.map(row => (quiet(put(row.label)), put(row.value))).flatten(),
  ),
  notes: it => {
    let lines = list(spacing: 0.8em, ..it.lines.map(put))
    if it.tone == "plain" { heading(level: 2, put(it.title)) + lines } else {
      let (tone, tint) = tones.at(it.tone)
      block(width: 100%, fill: tint, inset: 8pt, above: 1.4em, text(fill: tone, weight: "bold", put(it.title)) + lines)
    }
  },
  table: it => {
    let kinds = it.columns.clusters()
    set text(size: 7.2pt)
    block(above: 1.5em, below: 1em, breakable: it.rows.len() > 8, table(
      columns: kinds.enumerate().map(((index, kind)) => if kind == "t" or ("t" not in kinds and index == 0) { 1fr } else { auto }),
      align: (x, y) => (if kinds.at(x) == "n" { right } else { left }) + (if y == 0 { bottom } else { top }),
      stroke: (x, y) => (bottom: if y == 0 { 0.6pt + ink } else { hairline }),
      inset: (x: 4.2pt, y: 3.6pt),
      table.header(..it.header.map(each => strong(put(each)))),
      ..it.rows.map(row => row.zip(kinds).map(pair => table.cell(breakable: false, cell(..pair)))).flatten(),
    ))
    if is-given(it.caption) { block(below: 1.5em, quiet(put(it.caption))) }
  },
  figure: it => block(breakable: false, above: 1.4em, below: 1.6em, layout(size => {
    let picture = image(bytes(it.svg), format: "svg", width: size.width)
    if measure(picture).height > 215mm { image(bytes(it.svg), format: "svg", height: 215mm) } else { picture }
    text(size: 7.4pt, quiet[*Figure #it.count.* #put(it.caption)])
  })),
  calculation: it => block(breakable: false, spacing: 0pt, inset: (y: 5pt), stroke: (bottom: hairline), grid(
    columns: (8mm, 1fr, 38mm), column-gutter: 6pt,
    text(size: 7.6pt, strong(put(it.number))),
    {
      set text(size: 7.6pt)
      set par(spacing: 0.75em)
      par[#strong(put(it.title)) #quiet(put(it.purpose))]
      pad(left: 8pt, {
        set par(hanging-indent: 8pt)
        for line in it.lines { par(put(line)) }
        par(strong(put(it.result)))
      })
      if is-given(it.caution) { par(text(fill: tones.inconclusive.first(), put(it.caution))) }
      par(text(size: 6.5pt, quiet(put(it.sources))))
    },
    text(size: 6.8pt, put(it.clause)),
  )),
  signatures: it => block(breakable: false, above: 2.4em, grid(
    columns: it.roles.map(_ => 1fr), column-gutter: 10mm,
    ..it.roles.map(role => [#put(role) #v(7mm) #block(width: 100%, stroke: (top: 0.5pt + ink), inset: (top: 3pt), small(quiet[Name, date, signature]))]),
  )),
)

#par(text(size: 17pt, weight: "bold", report.title.replace(regex("\S{36,}"), found => found.text.clusters().join("\u{200b}"))))
#par(quiet(report.subtitle))
#for each in report.blocks { blocks.at(each.kind)(each) }
