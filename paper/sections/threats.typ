#import "../findings.typ": *

= Threats to validity <threats>

#let loads = sittings.map(s => s.at("load", default: none)).filter(load => load not in (none, ())).map(array.first)

*The machine.* This run is from one kind of host with #counted(host.cores, "core"), and not the original's.
#if host.cores < 4 [So few cores are weak evidence on scaling.]
Other tenants of a shared machine disturb times unseen. Pairing and random order lessen that, though they do not cancel every effect (@hypervisor). The intervals cover
only the variation between runs on one host, and not its drift#if drift != () [, which reached #percent(calc.max(..drift.map(r => r.drift)) - 1) here].
#if sittings.len() > 1 [The run was measured in #spelled(sittings.len()) sittings. They had the same kind of machine, but not necessarily the same one.]
#if loads != () [The load average when measuring began was #span(loads).]

*Memory.* As published, times depend on what a page fault costs, which varies with the page size, the kernel and any hypervisor. Tuned, they
depend on how fast the host clears and writes memory. C2 to C5 may therefore come out differently elsewhere.

*Go, not C.* Go checks bounds and does not vectorise loops. In the tuned code we wrote vector kernels for BF, SBM and `sweep`, while the tree
is searched in plain Go, and tuning is never equal. A verdict compares our implementations. One that goes against the original shows that a claim does not carry over,
and not that its measurements were wrong.

*Our reading.* The original states its findings in words, and the rules and tolerances that make them testable are ours. We took the
published conditions from a copy that may not be the code that was timed. Intervals are not
corrected for their number, so a claim with many tests is somewhat easier to reject.

*Workloads and peers.* Uniform extents of equal length are an easy case, and our real data are not traces of an HLA simulation. We
developed `sweep` with the peer benchmark at hand, and know our code better than the peers'. That benchmark reports ranges, not intervals.
