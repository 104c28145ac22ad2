package experiments

import (
	"github.com/parallelddm/parallel-ddm/experiments/internal/measure"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

func describeBuild(commit string) (record.Build, error) { return measure.DescribeBuild(commit) }
