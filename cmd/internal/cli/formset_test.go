package cli

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/symmetry"
)

func TestFormSetComparesWholeForms(t *testing.T) {
	var set formSet
	for _, fresh := range []bool{true, false} {
		for i := range 2000 {
			require.Equal(t, fresh, set.add(symmetry.Form(strconv.Itoa(i)), ^uint32(i%50)))
		}
	}
	require.Len(t, set.forms, 2000)
}
