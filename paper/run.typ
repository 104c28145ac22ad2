// The run that the report describes, as export.go wrote it, with every digit. Whatever was not measured is `none`.

#let staged = json("/run.json")
#let manifest = json("/run/manifest.json")
#let host = manifest.host
// Go writes an empty list as null.
#let (sittings, finished) = (manifest.sittings, manifest.finished).map(list => if list == none { () } else { list })

// A folder of format version 1 has no runs under the published conditions: it sets tuned rivals against an untuned ITM.
#let has-published = manifest.version >= 2
// The table behind one of Figures 4 to 7.
#let paper-table(name) = if has-published { "published_" + name } else { name }
// From format version 4 on, the hypervisor is kept from taking memory back between runs.
#let steadied = manifest.version >= 4
// The tree that the tables beyond the paper compare with.
#let library-tree = if has-published { "itm-bulk" } else { "itm" }

// What package claims finds. The report formats it, and judges nothing again.
#let findings = json("/run/findings.json")
#let (published-set, tuned-set) = (findings.sets.first(), findings.sets.at(1, default: (verdicts: (), leads: "")))
#let (verdicts, tuned-verdicts) = (published-set.verdicts, tuned-set.verdicts)
// The comparison that was recorded beside the run, if any.
#let comparison = json("/comparison/about.json")
#let has(file) = file in staged.files

#let alphas = (0.01, 1, 100)

#let parse(cell) = {
  if cell == "" { none } else if cell.contains(regex("^-?\d+(\.\d+)?(e[-+]?\d+)?$")) { float(cell) } else { cell }
}

#let read-rows(file) = csv(file, row-type: dictionary).map(row => {
  row.pairs().map(((column, cell)) => (column, parse(cell))).to-dict()
})

#let where(rows, ..keys) = rows.filter(row => keys.named().pairs().all(((column, value)) => row.at(column) == value))

// The measured rows of a table that have the given cells. A table is of "run", of "comparison" or of a sitting of the control.
#let rows(name, from: "run", ..keys) = where(read-rows("/" + from + "/tables/" + name + ".csv"), ..keys).filter(row => row.at("runs", default: 1) != 0)

#let row(name, from: "run", ..keys) = {
  let found = rows(name, from: from, ..keys)
  assert(found.len() <= 1, message: "tables/" + name + ".csv has several rows for " + repr(keys.named()))
  found.at(0, default: none)
}

#let levels(rows, column) = rows.map(row => row.at(column)).dedup().sorted()
#let having(rows, column) = rows.filter(row => row.at(column) != none)

#let median(values) = {
  let sorted = values.sorted()
  (sorted.at(calc.quo(sorted.len() - 1, 2)) + sorted.at(calc.quo(sorted.len(), 2))) / 2
}

// The largest N that all the series reach. As in the verdicts, sizes with runs enough for an interval come first.
#let largest(..series) = {
  let common(runs) = {
    let sizes = series.pos().map(rows => levels(rows.filter(row => row.runs >= runs), "extents"))
    sizes.first().filter(n => sizes.all(s => n in s)).at(-1, default: none)
  }
  if common(6) != none { common(6) } else { common(1) }
}

// An estimate is a value with the ends of its 95% interval, which few runs lack.
#let estimate(row, column) = if row != none and row.at(column) != none {
  (value: row.at(column), low: row.at(column + "_low"), high: row.at(column + "_high"))
}

#let claim(id, among: verdicts) = among.find(v => v.claim == id)

// The test of a claim with that key, if it has an effect.
#let test(id, key, among: verdicts) = {
  let tests = claim(id, among: among).tests
  let found = tests.find(t => t.key == key)
  assert(found != none or tests == (), message: id + " has no test with the key " + key)
  if found != none and found.effect != none { found }
}

#let peers = if has("peers/targets.csv") {
  (manifest: json("/run/peers/manifest.json"), targets: read-rows("/run/peers/targets.csv"))
}
