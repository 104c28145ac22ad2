#import "../style.typ": *
#import "../findings.typ": *

== A control: the authors' programs <control>

A result could come from our Go code and not from the algorithms. So we also timed the public copy of the authors' C programs @c-code, built by
gcc 12 with `-O3`, and ours beside it. *This is a separate measurement*, from one sitting on an idle AMD EPYC (family 26 model 2) under KVM. Each run
is a new process on one thread, with a workload of its own, and is timed by the program's own clock. `paper/control.csv` has every run.

#let line(label, code, alpha, change: "none") = (label, control-sizes.map(n => box(text(7.8pt, interval(control-lead(code, alpha, n, change: change), digits: 2)))))
#figure(
  ruled(
    columns: (auto,) + (1fr,) * control-sizes.len(),
    align: (left,) + (right,) * control-sizes.len(),
    header: ($N$, ..control-sizes.map(whole)),
    (
      alphas.map(a => (line([#alpha-values(a), theirs], "authors", a), line([#h(1em)ours], "ours", a))),
      table.hline(stroke: 0.4pt),
      line([row per update], "authors", 100, change: "row-per-update"),
      line([ITM, no matrix], "authors", 100, change: "no-matrix"),
      line([scalar SBM], "authors", 100, change: "not-vectorised"),
    ),
  ),
  caption: [
    The control: ITM's lead, as the median of #span(levels(rows("leads", from: "control"), "runs")) rounds.
    Below the rule, the authors' programs at #alpha-values(100) with one change each.
  ],
) <control-table>

#let points = alphas.map(a => control-sizes.map(n => (alpha: a, n: n, theirs: control-lead("authors", a, n), ours: control-lead("ours", a, n)))).join()
#let open = points.filter(p => side(p.theirs) == "open")
#let shared = points.filter(p => p.ours != none)
#let agreeing = shared.filter(p => (p.theirs.value > 1) == (p.ours.value > 1))
#let faults(code, change) = row("times", from: "control", code: code, algorithm: "sbm", change: change, alpha: 100, extents: control-sizes.last()).page_faults
#let gains = control-sizes.map(n => control-lead("authors", 100, n).value / control-lead("authors", 100, n, change: "not-vectorised").value)
By the medians, #control-standings (@control-table)#if open != () [, though the interval includes 1 at #listed(open.map(p => [#alpha-values(p.alpha) and #extents(p.n)]))].
Ours name the same winner at #if agreeing == shared [all] else [#agreeing.len() of the] #counted(shared.len(), "point") that both have, but
our leads are only #span(shared.map(p => p.ours.value / p.theirs.value), format: short) times theirs. One reason is that *their SBM faults twice a page and ours once*:
#num(faults("authors", "none") / 1e6, digits: 2) million times against #num(faults("ours", "none") / 1e6, digits: 2) million at #extents(control-sizes.last()).
gcc's vectorised loop reads a fresh page before it writes it. Built as scalar code, theirs faults #num(faults("authors", "not-vectorised") / 1e6, digits: 2) million times,
and the lead falls by a factor of #span(gains, format: short). We do not know what the original's compiler made of that loop.

The copy has three defects. The mask with which BF and ITM set a bit is one hexadecimal digit short, so 4 of
every 32 columns stay zero; the count of pairs that they print is not affected. Their coordinates are float32, while SBM's are float64, and their threads can write
the same word of the matrix at once (@gaps). The copy is later than the paper and sits in someone else's
repository, so none of this need apply to the published measurements.
