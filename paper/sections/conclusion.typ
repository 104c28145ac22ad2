#import "../findings.typ": *

= Conclusion

ITM is simple, exact and easy to run in parallel, and the original describes it well enough to rebuild.
#if not has-published [
  This run is tuned against untuned, and gives no verdict on the original. In the control, #control-standings.
] else [
  Under the original's own conditions, its claim that ITM beats SBM on one thread #central-claim(verdicts).
  With both sides tuned, #if central-outcomes(tuned-verdicts) == central-outcomes(verdicts) [that is still so] else [it #central-claim(tuned-verdicts)].
  #if tuned-size != none and tuned-size == paper-size [
    At #extents(paper-size), tuning takes ITM's lead
    #listed(alphas.map(a => [from #short(paper-lead(a, paper-size).value) to #short(tuned-lead(a).value) at #alpha-values(a)])).
  ]
  #if causes != none [
    #let those(cause) = by-alpha(causes).to-dict().at(cause, default: ())
    #if those("matrix") != () [At #extents(cause-size), the tuned ITM's lead #at-alphas(those("matrix")) comes from the matrix and not from the tree.]
    #if those("tree") != () [At #extents(cause-size), the tuned ITM keeps its lead without the matrix #at-alphas(those("tree")).]
    #if those("unproven") != () [Without the matrix, no lead over the basic SBM can be shown #at-alphas(those("unproven")).]
    #if those("hidden") != () [Where the result is a list of pairs, ITM does lead #at-alphas(those("hidden")).]
  ]
]
A comparison of matchers should say how the result is stored, where its memory comes from, and whether preparing it is timed.

*Reproducing this report.* `make reproduce` measures on the reader's own machine and prints the verdicts; `PROFILE=paper` selects the full
protocol. `make paper RESULTS=DIR` then writes this report from that run, with its findings worded from the data. `docs/artifact.md` maps each figure and
claim to its command and raw file. The code is under the MIT licence.
