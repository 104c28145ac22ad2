#import "../style.typ": *
#import "../findings.typ": *

#if comparison != none [
  == With threads for SBM too <comparison>

  #let all = rows("compare", from: "comparison")
  #let settings = ("result", "matrix", "workload", "dims", "moved")
  The original's case for ITM is that SBM cannot use threads. Two of its authors later showed that it can @parallel-sbm.
  #if where(all, algorithm: "psbm") != () [Our library's `psbm` is the basic scan, run in parallel in that way.]
  We compared the library's algorithms in a measurement of its own (#comparison.manifest.host.cpu, #counted(comparison.manifest.host.cores, "core"), #commit(comparison.manifest.build)).
  #if where(all, algorithm: "sweep") != () [It includes `sweep`, which is ours (@library).]

  #let threads = levels(all, "threads").at(-1, default: 1)
  #let threaded(algorithm) = having(where(all, algorithm: algorithm, threads: threads), "speedup")
  #let pairs = for sbm in threaded("psbm") {
    let point = (settings + ("extents", "alpha")).map(column => (column, sbm.at(column))).to-dict()
    where(threaded("itm-bulk"), ..point).map(itm => (sbm: sbm, itm: itm))
  }
  #if threads > 1 and pairs not in (none, ()) [
    On #whole(threads) threads, `psbm` has a speedup of #span(pairs.map(p => p.sbm.speedup)), and `itm-bulk` one of #span(pairs.map(p => p.itm.speedup)).
    #if pairs.all(p => p.sbm.speedup_low != none and p.sbm.speedup_low > 1) [So threads are not ITM's advantage alone.]
    By their median times on those threads, `psbm` is #span(pairs.map(p => p.itm.median / p.sbm.median)) times as fast as `itm-bulk`.
  ]
  // The table below shows what the findings against the baseline say.
  #if comparison.findings != none { comparison.findings.filter(finding => not finding.starts-with("Against ")).map(worded).join(" ") }

  #for setting in all.map(r => settings.map(column => (column, r.at(column))).to-dict()).dedup() {
    let n = levels(where(all, ..setting), "extents").last()
    let points = where(all, ..setting, extents: n)
    let columns = levels(points, "alpha").map(a => levels(points, "threads").map(p => (a, p))).join()
    let cell(r) = if r == none { dash } else [#time(r.median)#if r.threads > 1 and r.speedup != none [ (#num(r.speedup))]]
    wide(figure(
      ruled(
        columns: (auto,) + (1fr,) * columns.len(),
        align: (left,) + (right,) * columns.len(),
        header: ([], ..columns.map(((a, p)) => [#alpha-values(a), $p$~=~#whole(p)])),
        levels(points, "algorithm").map(name => (
          raw(name), columns.map(((a, p)) => cell(where(points, algorithm: name, threads: p, alpha: a).at(0, default: none))),
        )),
      ),
      caption: [
        Median time on $p$ threads, and in parentheses the speedup over one thread. The workload is #raw(setting.workload) in #whole(setting.dims)-D at #extents(n),
        with a #setting.result result and #span(levels(points, "runs")) runs a point. The run's folder `comparison` has the intervals.
      ],
    ))
  }
]
