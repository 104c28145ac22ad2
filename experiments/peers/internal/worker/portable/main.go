// Command portable is package worker alone. The benchmark builds it with -tags purego, to time the library without its assembly.
package main

import (
	"os"

	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/worker"
)

func main() { worker.Main(append([]string{"path=purego"}, os.Args[1:]...)) }
