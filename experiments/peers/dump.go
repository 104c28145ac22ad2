package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strconv"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/harness"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/suite"
)

// dump writes CASE-subscriptions.csv and CASE-updates.csv for each static case.
func dump(ctx context.Context, cases []suite.Case, dir string) error {
	cases, err := suite.Select(cases, "static")
	if err != nil {
		return errors.New("only static cases can be dumped, and none is chosen")
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	for _, c := range cases {
		p, err := c.Contenders[0].Input.Make()
		if missing, ok := errors.AsType[*harness.MissingError](err); ok {
			fmt.Printf("%s skipped: %v\n", c.Name, missing)
			continue
		} else if err != nil {
			return err
		}
		stem := filepath.Join(dir, path.Base(c.Name))
		if err := errors.Join(writeSet(stem+"-subscriptions.csv", p.Subscriptions), writeSet(stem+"-updates.csv", p.Updates), ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

func writeSet(path string, set ddm.Set) error {
	var text []byte
	for _, axis := range "xyz"[:set.Dims] {
		text = fmt.Appendf(text, "%c_low,%[1]c_high,", axis)
	}
	for i := range set.Len() {
		text[len(text)-1] = '\n'
		for _, bound := range set.Extent(i) {
			text = append(strconv.AppendFloat(text, bound, 'g', -1, 64), ',')
		}
	}
	text[len(text)-1] = '\n'
	return os.WriteFile(path, text, 0o666)
}
