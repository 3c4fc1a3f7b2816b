package molecule

import "strings"

// symbols has two characters for each element, in order.
const symbols = "H HeLiBeB C N O F NeNaMgAlSiP S ClArK CaScTiV CrMnFeCoNiCuZnGaGeAsSeBrKrRbSrY ZrNbMoTcRuRhPdAgCdInSnSbTeI Xe" +
	"CsBaLaCePrNdPmSmEuGdTbDyHoErTmYbLuHfTaW ReOsIrPtAuHgTlPbBiPoAtRnFrRaAcThPaU NpPuAmCmBkCfEsFmMdNoLrRfDbSgBhHsMtDsRgCnNhFlMcLvTsOg"

const (
	carbon    = 6
	argon     = 18
	selenium  = 34
	tellurium = 52
)

// numberOf returns the atomic number, or 0.
func numberOf(symbol string) int {
	if len(symbol) == 0 || len(symbol) > 2 {
		return 0
	}
	second := byte(' ')
	if len(symbol) == 2 {
		second = symbol[1]
	}
	for at := 0; at < len(symbols); at += 2 {
		if symbols[at] == symbol[0] && symbols[at+1] == second {
			return at/2 + 1
		}
	}
	return 0
}

// IsQuery reports whether an element stands for several: a wildcard, or a list such as "[N,O]" or "NOT [N,O]".
func IsQuery(element string) bool {
	switch element {
	case "*", "A", "Ah", "Q", "Qh", "X", "Xh", "R", "R#":
		return true
	}
	return strings.HasSuffix(element, "]")
}

// valences lists the usual valences of an element as digits, least first. A metal that takes any has none.
func valences(number int) string {
	switch number {
	case 1, 3, 9, 11, 17, 19, 35, 37, 55:
		return "1"
	case 4, 8, 12, 20, 38, 56:
		return "2"
	case 5, 7, 13, 31, 49, 81:
		return "3"
	case 6, 14, 32:
		return "4"
	case 15, 33, 51, 83:
		return "357"
	case 16, 34, 52, 84:
		return "246"
	case 50, 82:
		return "24"
	case 53, 85:
		return "135"
	}
	return ""
}

func leastValence(number int) int {
	if list := valences(number); list != "" {
		return int(list[0] - '0')
	}
	return 0
}

// outerElectrons is exact for the main groups. It takes 2 for other metals, which is enough to rank them below.
func outerElectrons(number int) int {
	const octet, metal = 8, 2
	last := 0
	for _, noble := range [...]int{2, 10, 18, 36, 54, 86, 118} {
		switch {
		case number > noble:
			last = noble
		case number-last <= metal:
			return number - last
		default:
			return max(octet-(noble-number), metal)
		}
	}
	return metal
}

func usualMass(element string) int {
	return map[string]int{"H": 1, "B": 11, "C": 12, "N": 14, "O": 16, "F": 19, "Si": 28, "P": 31, "S": 32, "Cl": 35, "Br": 79, "I": 127}[element]
}
