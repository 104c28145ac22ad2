#import "../style.typ": *
#import "../findings.typ": *

== A control: the authors' programs <control>

A result could come from our Go code and not from the algorithms. So we also timed the public copy of the authors' C programs @c-code, built by
gcc 12 with `-O3`, and ours beside it. *This is a separate measurement*, from two sittings on idle virtual machines with different AMD processors. Each run
is a new process on one thread, with a workload of its own, and is timed by the program's own clock. In the second sitting, another process held pages back from the hypervisor,
an early form of the remedy of @hypervisor. `paper/control.csv` and `control-family25.csv` have every run.

#let line(label, code, alpha, change: "none") = (label, control-sittings.map(((sitting, _)) => {
  control-sizes.map(n => interval(control-lead(sitting, code, alpha, n, change: change), digits: 2))
}))
#let rounds = control-sittings.map(((sitting, _)) => levels(rows("leads", from: sitting), "runs")).join()
#wide[#figure(
  ruled(
    columns: (auto,) + (1fr,) * control-sizes.len() * control-sittings.len(),
    align: (left,) + (right,) * control-sizes.len() * control-sittings.len(),
    header: (
      [], ..control-sittings.map(((_, cpu)) => table.cell(colspan: control-sizes.len(), align: center, cpu)),
      $N$, ..control-sizes.map(whole) * control-sittings.len(),
    ),
    (
      alphas.map(a => (line([#alpha-values(a), theirs], "authors", a), line([#h(1em)ours], "ours", a))),
      table.hline(stroke: 0.4pt),
      line([a row for each update], "authors", 100, change: "row-per-update"),
      line([ITM with no matrix], "authors", 100, change: "no-matrix"),
      line([scalar SBM], "authors", 100, change: "not-vectorised"),
    ),
  ),
  caption: [
    The control: ITM's lead in the two sittings, as the median of #span(rounds) rounds.
    Below the rule, the authors' programs at #alpha-values(100) with one change each.
  ],
) <control-table>]

#let points = for (sitting, _) in control-sittings {
  for a in alphas { control-sizes.map(n => (theirs: control-lead(sitting, "authors", a, n), ours: control-lead(sitting, "ours", a, n))) }
}
#let open = points.filter(p => p.theirs.low <= 1 and 1 <= p.theirs.high)
#let shared = points.filter(p => p.ours != none)
#let agreeing = shared.filter(p => (p.theirs.value > 1) == (p.ours.value > 1))
#let faults(code, change) = num(digits: 2, row("times", from: "control", code: code, algorithm: "sbm", change: change, alpha: 100, extents: control-sizes.last()).page_faults / 1e6)
#let gains = their-leads(100).zip(their-leads(100, change: "not-vectorised")).map(((vector, scalar)) => vector / scalar)
By the medians of their programs, #control-winners (@control-table).
#if open != () [The interval includes 1 at #spelled(open.len()) of these #points.len() points.]
Our code names the same winner at #if agreeing == shared [all] else [#agreeing.len() of the] #counted(shared.len(), "point") that both have.
Our leads are #span(shared.map(p => p.ours.value / p.theirs.value), format: factor) times theirs.

One difference is that *their SBM faults twice a page and ours once*: #faults("authors", "none") million times against #faults("ours", "none") million at #extents(control-sizes.last()).
gcc's vectorised loop reads a fresh page before it writes it. Built as scalar code, theirs faults #faults("authors", "not-vectorised") million times,
and the lead at #alpha-values(100) is divided by #span(gains, format: factor). We do not know what the original's compiler made of that loop.

The copy has three defects. The mask with which BF and ITM set a bit is one hexadecimal digit short, so 4 of
every 32 columns stay zero; the count of pairs that they print is not affected. Their coordinates are float32, while SBM's are float64, and their threads can write
the same word of the matrix at once (@gaps). The copy is later than the paper and sits in someone else's
repository, so none of this need apply to the published measurements.
