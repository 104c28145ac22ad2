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
    Except for the control of @control#if causes-apart [ and the smaller run of @causes], every measurement below was computed by the build from
    #if staged.reference [the reference run, `results/reference`] else [a run other than the project's reference run]
    (profile #raw(manifest.settings.profile), #commit(manifest.build)).
  ]

  #block(width: 100%, stroke: (y: 0.5pt + accent), inset: (y: 8pt))[
    *Abstract.* Interval Tree Matching (ITM) finds the overlaps between two sets of boxes by querying a balanced tree. Its
    authors report that it beats sort-based matching (SBM) on one thread at every _overlapping degree_ $alpha$, a measure of how crowded the boxes are, and that it scales well on several.
    We implemented both, and brute force, anew in Go. We ask whether the paper replicates under its own conditions, and what survives
    when every algorithm is tuned.
    #if not has-published [
      #text(accent)[*This run answers neither question, and gives no verdict on the paper.*] It sets a tuned SBM and a tuned brute force
      against an ITM that is not tuned, on a result matrix that is already in memory.
      #if paper-size != none [In that unequal contest, with #extents(paper-size) boxes, #standings(alphas.map(a => paper-lead(a, paper-size))).]
      A separate measurement of a public copy of the authors' programs is the better guide to their conditions: there #control-standings.
    ] else [

      #if paper-size == none [This run has no comparison of the two on one thread as published.] else [
        *As published,* on a host with #counted(host.cores, "core"), the claim that ITM beats SBM #central-claim(verdicts).
        With #extents(paper-size) boxes, #standings(alphas.map(a => paper-lead(a, paper-size))).
      ]
      A public copy of the authors' programs, timed separately, is the control: by its medians, #control-standings.
      #other-claims

      #if why-behind != none or why-ahead != none [*Changing one thing at a time* gives the causes. #why-behind #why-ahead]

      #if tuned-size != none [
        *With both sides tuned,* at #extents(tuned-size), #standings(alphas.map(tuned-lead)). That ITM sorts both sets first.
        With the tree built and queried as the original prints it, #standings(alphas.map(inserted-lead)).
      ]
    ]
    #if slip [One printed bound has a slip: it understates ITM's time when overlaps are few.]
    We also list what the paper leaves open, and add a matcher of our own and one for moving boxes.
  ]
]

#include "sections/problem.typ"
#include "sections/method.typ"
#include "sections/replication.typ"
#include "sections/control.typ"
#include "sections/threads.typ"
#include "sections/causes.typ"
#include "sections/tuning.typ"
#include "sections/gaps.typ"
#include "sections/extensions.typ"
#include "sections/threats.typ"
#include "sections/conclusion.typ"

#bibliography("references.bib", title: [References], style: "ieee")
