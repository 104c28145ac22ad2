#import "../findings.typ": *

= Threats to validity <threats>

#assert(
  not staged.reference or (host.cores, host.logical_cpus) == (2, 2),
  message: "the reference run is from another machine than the one that threats.typ describes",
)
#let loads = sittings.map(s => s.at("load", default: none)).filter(load => load not in (none, ())).map(array.first)

*The machine.* The project's reference run comes from a shared virtual machine with 2 cores and no hyperthreading. It cannot test
the claims about hyperthreads, and two threads are weak evidence on scaling.
#if not staged.reference [This report describes another run, on #counted(host.cores, "core") with #counted(host.logical_cpus, "logical CPU").]
Other tenants of a shared machine disturb times unseen. Pairing and random order keep that from favouring one algorithm, but the intervals cover
only the variation between runs on one host, and are too narrow if its load drifts.
#if loads != () [The load average when measuring began was #span(loads).]

*Memory.* With a large matrix, times depend on how fast the host writes memory. The reference
machine writes zeros markedly faster than other data. That favours ITM and BF, which clear the matrix, over SBM, which computes
every word. A fresh, lazily zeroed matrix would change the balance again: it would spare ITM the pages that hold no match, and charge both for
the first touch of the others. C2, C3 and C5 may therefore come out
differently elsewhere.

*Go, not C.* Go checks bounds and does not vectorise loops. We wrote vector kernels for BF, SBM and `sweep`, while ITM's tree
is plain Go. A verdict compares our implementations. One that goes against the original shows that a claim does not carry over,
and not that its measurements were wrong.

*Our reading.* The original states its findings in words, and the rules and tolerances that make them testable are ours. Intervals are not
corrected for their number, so a claim with many tests is somewhat easier to reject.

*Workloads and peers.* Uniform extents of equal length are an easy case, and our real data are not traces of an HLA simulation. We
developed `sweep` with the peer benchmark at hand, and know our code better than the peers'. That benchmark reports ranges, not intervals.
