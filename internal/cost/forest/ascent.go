package forest

import (
	"math"
)

// ascent is the memory of the subgradient steps, by target vertex.
type ascent struct {
	direction, best []float64
}

const (
	// A step goes the stride times the way to the aim, which is at most reach above the best value.
	reach = 0.05
	// deflection is the share of the last direction that a step keeps.
	deflection = 0.8
	// The steps go on while each round of them gains a share of the way to the aim.
	round          = 10
	gain, rootGain = 0.1, 0.02
	// The stride is halved after so many steps without a gain, down to leastStride.
	quickPatience, thoroughPatience = 5, 100
	leastStride                     = 1e-4
)

// ascend moves the prices until the value passes the room, or rises too slowly to pay. It leaves the
// relaxation solved at the best prices, and returns their value.
func (b *Bounder) ascend(room float64) float64 {
	const maxWork = 100_000_000
	a := &b.ascent
	for _, v := range b.targets {
		a.direction[v] = 0
	}
	least := gain
	if len(b.Fixed()) == 0 {
		least = rootGain
	}
	patience, owed := quickPatience, int64(0)
	if b.thorough {
		patience, owed = thoroughPatience, 2*b.spent
	}
	b.thorough = false
	value := b.solve()
	best, earlier, stride, flat := value, value, 1.0, 0
	b.copyPrices(a.best, b.prices)
	for count := 1; best-b.slip(best) <= room && !math.IsInf(best, 1) && count*b.size() < maxWork && b.Model.Context().Err() == nil; count++ {
		aim := min(room+1, best+max(reach*math.Abs(best), 1))
		if aim <= best || stride < leastStride {
			break
		}
		moved := b.move(stride * (aim - value))
		if !moved {
			break
		}
		value = b.solve()
		b.spent += int64(b.size())
		flat++
		if value > best {
			best, flat = value, 0
			b.copyPrices(a.best, b.prices)
		}
		if flat == patience {
			stride, flat = stride/2, 0
		}
		if count%round == 0 {
			if best-earlier < least*(aim-best) && b.spent >= owed {
				break
			}
			earlier = best
		}
	}
	if value < best {
		b.copyPrices(b.prices, a.best)
		b.solve()
	}
	return best
}

func (b *Bounder) copyPrices(to, from []float64) {
	for _, v := range b.targets {
		to[v] = from[v]
	}
}

// move takes a step that would gain so much if the value were linear. The direction keeps some
// of the last one, which damps zigzags. It returns false if the prices are the best there are.
func (b *Bounder) move(gain float64) bool {
	direction := b.ascent.direction
	length, optimal := 0.0, true
	for _, v := range b.targets {
		slope := float64(b.uses[v] - 1)
		optimal = optimal && (slope == 0 || slope < 0 && b.prices[v] == 0)
		direction[v] = slope + float64(deflection*direction[v])
		if direction[v] < 0 && b.prices[v] == 0 {
			direction[v] = 0
		}
		length += float64(direction[v] * direction[v])
	}
	if optimal || length == 0 {
		return false
	}
	for _, v := range b.targets {
		b.prices[v] = max(0, b.prices[v]+float64(gain/length*direction[v]))
	}
	return true
}
