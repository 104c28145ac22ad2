package bench

import (
	"context"
	"slices"

	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/raw"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/suite"
)

// tune finds a contender's fastest setting: for one knob after another, it raises and then lowers the value while that helps.
// toBeat is the time of the fastest other peer: settings that cannot come near it are not pursued.
// It returns the winner, which is still running unless it was cut off, and the calls of the losers.
// The caller must stop the winner, even after an error.
func tune(ctx context.Context, first entrant, limit, toBeat float64) (winner *entrant, losers []raw.Row, err error) {
	for _, knob := range first.Knobs {
		first.values = append(first.values, max(knob.Start, 0))
	}
	template := first
	winner = &first
	if err := winner.trial(ctx, limit); err != nil {
		return winner, nil, err
	}
	for k, knob := range template.Knobs {
		if k > 0 && winner.best > 2*toBeat {
			break // the first knob is the one that matters most
		}
		for _, step := range []int{1, -1} {
			for value := template.values[k] + step; 0 <= value && value < len(knob.Values); value += step {
				rival := new(template)
				rival.values = slices.Clone(winner.values)
				rival.values[k] = value
				// A setting that is well behind on its cold call cannot win.
				if err := rival.trial(ctx, min(limit, 1.5*min(winner.rows[0].Seconds, toBeat)+0.01)); err != nil {
					rival.process.Close()
					return winner, nil, err
				}
				improved := rival.best < winner.best
				if improved {
					winner, rival = rival, winner
				}
				rival.process.Close()
				for _, row := range rival.rows {
					row.Stage = raw.Tuning
					losers = append(losers, row)
				}
				if !improved && knob.Start != suite.Every {
					break
				}
			}
		}
	}
	return winner, losers, nil
}
