#import "../findings.typ": *

== Memory that the hypervisor takes back <hypervisor>

#let trials = read-rows("/paper/steady.csv")
#let sbm(after, memory) = where(trials, algorithm: "sbm-bitset", after: after, memory: memory)
#let seconds(runs) = runs.map(r => r.seconds)
#let fault(run) = run.system_seconds / run.page_faults
#let (found-idle, steady-idle, steady-busy) = (sbm("idling", "as found"), sbm("idling", "steady"), sbm("a run", "steady"))
#let steady = where(trials, memory: "steady")
#let dear = steady.filter(r => fault(r) > 1.5 * median(steady.map(fault)))

On a virtual machine, the cost of a page fault can depend on what ran before. Linux reports free memory to the hypervisor after two seconds, and the hypervisor takes it back.
The next touch of such a page is a fault in the host as well as in the guest. A random order of runs does not cancel this. Where pairs are few, only SBM touches the whole matrix,
so the effect inflates ITM's advantage. Any benchmark that times fresh memory is exposed to it. The sign to look for is the kernel's time for each fault.

Our remedy is to touch as much memory as a run will use, and to free it just before the clock starts. We keep one page of each huge page, since Linux reports only whole free blocks.
The matrix is still new to the process, and every fault is still timed. No privilege is needed.

We tested this apart from the run, with SBM at #extents(500000) and #alpha-values(100), on an EPYC of family 25 under KVM (`paper/steady.csv`).
Without the remedy, #spelled(found-idle.len()) runs after 30~s of idling took #span(seconds(found-idle), format: time), at a median of #time(median(found-idle.map(fault))) for a fault.
With it, #spelled(steady-idle.len()) such runs took a median of #time(median(seconds(steady-idle))), at #time(median(steady-idle.map(fault))) for a fault.
Straight after another run they took #time(median(seconds(steady-busy))).
#if dear != () [Of all #steady.len() steadied runs of SBM and ITM, #spelled(dear.len()) still paid over 1.5 times the median for a fault, and we do not know why.]
This remedy was the last of several that we tried.

#if steadied [This run used the remedy.] else if has-published [
  *This run was made without the remedy*, so it may overstate ITM's advantage at low $alpha$ and large $N$.
]
#worded(findings.noise)
