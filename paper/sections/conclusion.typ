#import "../findings.typ": *

= Conclusion

ITM is simple, exact and easy to run in parallel, and the original describes it well enough to rebuild.
#if not has-published [
  This run is tuned against untuned, and gives no verdict on the original. In the control, #control-standings.
] else [
  Under the original's own conditions, its claim that ITM beats SBM on one thread #central-claim(verdicts).
  #if why-behind != none and why-ahead != none [Both outcomes owe more to the matrix than to the search.]
  #if tuned-size != none and tuned-size == paper-size [
    At #extents(paper-size), tuning both sides takes ITM's lead
    #listed(alphas.map(a => [from #short(paper-lead(a, paper-size).value) to #short(tuned-lead(a).value) at #alpha-values(a)])),
    with an ITM that sorts both sets. For Algorithm 5 itself the tuned leads are #listed(alphas.map(a => short(inserted-lead(a).value))).
  ]
]
A comparison of matchers should say how the result is stored, where its memory comes from, and whether preparing it is timed.

*Reproducing this report.* `make reproduce` measures on the reader's own machine and prints the verdicts; `PROFILE=paper` selects the full
protocol. `make paper RESULTS=DIR` then writes this report from that run, with its findings worded from the data. `docs/artifact.md` maps each figure and
claim to its command and raw file. The code is under the MIT licence.
