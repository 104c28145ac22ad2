// Build this with `make paper`: build.py puts a run where run.typ looks for it.

#import "style.typ": *
#import "findings.typ": *

#let title = "[Re] A Parallel Data Distribution Management Algorithm"
#let authors = yaml("/CITATION.cff").authors.map(a => if "name" in a { a.name } else { a.given-names + " " + a.family-names })
#show: article.with(title: title, authors: authors)

#place(top, float: true, scope: "parent", clearance: 1.6em)[
  #text(9pt, accent, tracking: 0.06em, smallcaps[Replication / Parallel and distributed simulation])
  #v(-0.2em)
  #text(19pt, weight: "bold", title)
  #v(-0.6em)
  #text(11pt, listed(authors))

  #text(8.7pt)[
    A replication of M. Marzolla, G. D'Angelo and M. Mandrioli, DS-RT 2013 @original. The algorithm and the experimental
    design are theirs. They took no part in this work and have not endorsed it, and it has not been peer reviewed.
    The measurements of @hypervisor and @control were made separately. Every other one was computed by the build from
    #if staged.reference [the reference run, `results/reference`] else [a run other than the project's reference run]
    (profile #raw(manifest.settings.profile), #commit(manifest.build)).
  ]

  #block(width: 100%, stroke: (y: 0.5pt + accent), inset: (y: 8pt))[
    *Abstract.* The original proposes Interval Tree Matching (ITM) for finding the overlaps between two sets of intervals, the subscriptions and the updates.
    There are $N$ intervals in all, and the result is a bit matrix.
    It reports that ITM is faster than sort-based matching (SBM) at every _overlapping degree_ $alpha$, which is about the number of matches for each interval.
    #if not has-published [
      We wrote both anew in Go.
      #text(accent)[*This run gives no verdict on the paper.*] It sets a tuned SBM and a tuned brute force against an ITM that is not tuned.
      #worded(published-set.leads)
    ] else [
      We wrote both anew in Go, once _as published_ and once _tuned_. We timed them on #machine.

      *#worded(findings.headline)*
      #worded(published-set.tally)
      #if paper-size == none [This run has no comparison of the two on one thread.] else { leads-in-words(published-set) }
      #if not steadied and paper-size != none [The leads at low $alpha$ may be too high (@hypervisor).]
      #why-behind #why-ahead
      #scaling
      #if lacks-hyperthreads [The original's results on hyperthreading could not be tested on this machine.]
    ]

    We also timed a public copy of the authors' own programs. By their medians, #control-winners.
    #if tuned-set.leads != "" [Last, we tuned both algorithms. Our tuned ITM sorts both sets, which the original's does not. #leads-in-words(tuned-set)]
  ]
]

#include "sections/problem.typ"
#include "sections/method.typ"
#include "sections/memory.typ"
#include "sections/replication.typ"
#include "sections/control.typ"
#include "sections/threads.typ"
#include "sections/causes.typ"
#include "sections/tuning.typ"
#include "sections/comparison.typ"
#include "sections/gaps.typ"
#include "sections/library.typ"
#include "sections/threats.typ"
#include "sections/conclusion.typ"

#bibliography("references.bib", title: [References], style: "ieee")
