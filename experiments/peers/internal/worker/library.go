package worker

import (
	"context"
	"iter"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/internal/protocol"
)

// library is package ddm. Settings: algorithm, and result, which is "count" to store no pairs.
func library(ctx context.Context, s settings, p *protocol.Problem) task {
	matcher := ddm.Matcher{Algorithm: ddm.Algorithm(s["algorithm"]), Threads: p.Threads}
	var (
		sparse ddm.Sparse
		dense  ddm.Dense
		count  int64
	)
	counting := s["result"] == "count"
	return task{
		work: func() (err error) {
			switch {
			case counting:
				count, err = matcher.Count(ctx, p.Subscriptions, p.Updates)
				return err
			case p.Result == protocol.ReusedMatrix:
				return matcher.Dense(ctx, p.Subscriptions, p.Updates, &dense)
			}
			return matcher.Sparse(ctx, p.Subscriptions, p.Updates, &sparse)
		},
		check: func(r *protocol.Reply) {
			r.Pairs = count
			for _, pairs := range []iter.Seq2[int, int]{sparse.All(), dense.All()} {
				for subscription, update := range pairs {
					r.Add(subscription, update)
				}
			}
			stats := matcher.Stats()
			r.ScratchBytes = stats.ScratchBytes
			r.Phases = [...]float64{stats.Prepare.Seconds(), stats.Clear.Seconds(), stats.Build.Seconds(),
				stats.Scan.Seconds(), stats.Collect.Seconds()}
		},
	}
}
