// Command standalone is package worker alone. The benchmark builds it with and without the library's assembly.
package main

import (
	"os"

	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/worker"
)

func main() { worker.Main(os.Args[1:]) }
