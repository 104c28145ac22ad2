#import "../findings.typ": *

= Conclusion

ITM is simple, exact and easy to run in parallel. The original describes it well enough to rebuild.
#if not has-published [
  This run is tuned against untuned, and gives no verdict on the original. In the control, #control-winners.
] else [
  #worded(findings.headline)
  Its central claim is that ITM beats SBM on one thread at every overlapping degree.
  For our Go code on #machine, that claim #outcome-words(claim("C2").outcome).
  #leads-in-words(published-set)

  #why-behind #why-ahead
  #scaling
  #if tuned-set.leads != "" [With both sides tuned, the central claim #outcome-words(claim("C2", among: tuned-verdicts).outcome).]
]

A comparison of matchers should say how the result is stored, where its memory comes from, and whether preparing it is timed.
On a virtual machine, it should also check what each page fault costs.

*Reproducing this report.* `make reproduce` measures on the reader's own machine and prints the verdicts; `PROFILE=paper` selects the full
protocol. `make paper RESULTS=DIR` then writes this report from that run, with its findings worded from the data. `docs/artifact.md` maps each figure and
claim to its command and raw file. The code is under the MIT licence.
