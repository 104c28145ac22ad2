package ddm_test

import (
	"context"
	"fmt"
	"log"

	"github.com/parallelddm/parallel-ddm/ddm"
)

// Ships sail past a lighthouse, which learns who comes into view and who leaves.
func ExampleDynamic() {
	world, err := ddm.NewDynamic[string](ddm.DynamicOptions{Dims: 2})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := world.Set(ddm.Subscription, "lighthouse", []float64{-10, 10, -10, 10}); err != nil {
		log.Fatal(err)
	}
	ships := []struct {
		name        string
		x, y, speed float64
	}{{"ferry", -20, 3, 8}, {"tug", 14, -5, -3}}

	var batch ddm.Batch[string]
	for tick := 1; tick <= 5; tick++ {
		batch.Reset()
		for i := range ships {
			s := &ships[i]
			s.x += s.speed
			batch.Set(ddm.Update, s.name, []float64{s.x - 1, s.x + 1, s.y - 1, s.y + 1})
		}
		changes, err := world.Apply(context.Background(), &batch)
		if err != nil {
			log.Fatal(err)
		}
		for _, pair := range changes.Began {
			fmt.Println("tick", tick, pair.Subscription, "sights", pair.Update)
		}
		for _, pair := range changes.Ended {
			fmt.Println("tick", tick, pair.Subscription, "loses", pair.Update)
		}
	}
	fmt.Println(world.Matches(nil, ddm.Subscription, "lighthouse"))
	// Output:
	// tick 2 lighthouse sights ferry
	// tick 2 lighthouse sights tug
	// tick 4 lighthouse loses ferry
	// [tug] <nil>
}

func ExampleDynamic_Set() {
	world, _ := ddm.NewDynamic[int](ddm.DynamicOptions{Dims: 1})
	fmt.Println(world.Set(ddm.Subscription, 1, []float64{0, 10}))
	fmt.Println(world.Set(ddm.Subscription, 2, []float64{10, 20}))
	fmt.Println(world.Set(ddm.Update, 7, []float64{4, 5}))
	fmt.Println(world.Set(ddm.Update, 7, []float64{14, 15}))
	fmt.Println(world.Remove(ddm.Update, 8))
	// Output:
	// {[] []} <nil>
	// {[] []} <nil>
	// {[{1 7}] []} <nil>
	// {[{2 7}] [{1 7}]} <nil>
	// {[] []} ddm: update 8: unknown id
}

// Each unit has an extent of both kinds, and gets one message a tick about the others.
func ExampleDynamic_BySubscription() {
	world, _ := ddm.NewDynamic[string](ddm.DynamicOptions{Dims: 1, SkipSameID: true})
	for _, places := range [][3]float64{{0, 3, 20}, {0, 18, 4}} {
		var batch ddm.Batch[string]
		for i, name := range []string{"ant", "bee", "cat"} {
			batch.Set(ddm.Subscription, name, []float64{places[i] - 5, places[i] + 5})
			batch.Set(ddm.Update, name, []float64{places[i], places[i] + 1})
		}
		if _, err := world.Apply(context.Background(), &batch); err != nil {
			log.Fatal(err)
		}
		for name, changes := range world.BySubscription() {
			fmt.Println("to", name, changes.Began, changes.Ended)
		}
	}
	// Output:
	// to ant [{ant bee}] []
	// to bee [{bee ant}] []
	// to ant [{ant cat}] [{ant bee}]
	// to bee [] [{bee ant}]
	// to cat [{cat ant}] []
}

// A world is saved as its extents. Restoring it reports every pair as begun.
func ExampleDynamic_Extents() {
	options := ddm.DynamicOptions{Dims: 1, Closed: true}
	world, _ := ddm.NewDynamic[string](options)
	_, _ = world.SetIn(3, ddm.Subscription, "radar", []float64{0, 10})
	_, _ = world.SetIn(3, ddm.Update, "plane", []float64{10, 11})

	var batch ddm.Batch[string]
	for _, kind := range []ddm.Kind{ddm.Subscription, ddm.Update} {
		ids, set := world.Extents(kind)
		for i, id := range ids {
			batch.SetIn(set.Spaces[i], kind, id, set.Extent(i))
		}
	}
	restored, _ := ddm.NewDynamic[string](options)
	fmt.Println(restored.Apply(context.Background(), &batch))
	fmt.Println(restored.Bounds(nil, ddm.Update, "plane"))
	for pair := range restored.Pairs() {
		fmt.Println(pair)
	}
	// Output:
	// {[{radar plane}] []} <nil>
	// [10 11] 3 <nil>
	// {radar plane}
}
