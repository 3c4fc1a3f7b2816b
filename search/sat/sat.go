// Package sat exports what propagation has left of a cp.Model as clauses, for any
// SAT solver to check. To solve by SAT, set search.Options.Engine.
package sat

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strconv"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/internal/solver/cnf"
)

// ErrTooLarge is wrapped by the error for an encoding that would take over a gigabyte to solve.
var ErrTooLarge = cnf.ErrTooLarge

// WriteDIMACS propagates the model and writes the rest as DIMACS CNF, without
// symmetry breaking. If that formula is unsatisfiable, so is the model. The converse
// holds too, unless a comment at its top says that a constraint has no clauses.
func WriteDIMACS(ctx context.Context, w io.Writer, m *cp.Model) (err error) {
	defer fault.Catch(&err)
	alive, err := m.Propagate(ctx)
	if err != nil {
		return err
	} else if !alive {
		_, err := io.WriteString(w, "c refuted by propagation alone\np cnf 1 2\n1 0\n-1 0\n")
		return err
	}
	var open []cp.Var
	for i := range m.NumVars() {
		if !m.Fixed(m.VarAt(i)) {
			open = append(open, m.VarAt(i))
		}
	}
	f, err := cnf.Encode(ctx, m, open, cnf.MaxLiterals)
	if err != nil {
		return err
	}
	clauses := 0
	for _, l := range f.Literals {
		if l == 0 {
			clauses++
		}
	}
	out := bufio.NewWriter(w)
	if f.Partial {
		out.WriteString("c some constraint has no clauses, so only unsatisfiability carries over\n")
	}
	fmt.Fprintf(out, "p cnf %d %d\n", f.Vars, clauses)
	for _, l := range f.Literals {
		separator := byte(' ')
		if l == 0 {
			separator = '\n'
		}
		out.Write(append(strconv.AppendInt(out.AvailableBuffer(), int64(l), 10), separator))
	}
	return out.Flush()
}
