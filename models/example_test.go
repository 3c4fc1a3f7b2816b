package models_test

import (
	"context"
	"fmt"
	"log"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/models"
)

func Example() {
	model, err := models.Load("../examples/molecule.gip", models.Options{})
	if err != nil {
		log.Fatal(err)
	}
	r, err := model.Solve(context.Background(), gip.Options{}, nil)
	if err != nil {
		log.Fatal(err)
	}
	f := r.Solution.Maps[0]
	fmt.Println(r.Status, r.Solution.Objective, f.Source.Name(3), f.Target.Name(f.Image[3]))
	// Output: optimal 2.6 H1 i
}
