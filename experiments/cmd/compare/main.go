// Command compare measures any algorithms, the project's and your own, on any workloads.
package main

import "github.com/parallelddm/parallel-ddm/experiments/compare"

func main() { compare.Main() }
