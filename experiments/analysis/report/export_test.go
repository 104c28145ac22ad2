package report

import (
	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
)

// WriteWith is Write with only some figures, since drawing them all takes most of its time.
func (o Options) WriteWith(run, reference *analysis.Run, figures ...figure.Name) (string, error) {
	return o.write(run, reference, figures)
}
