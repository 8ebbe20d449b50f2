package totals

import "math"

const (
	dilation = 2.5
	// The climb ends when a step is this short, in units of cost, or this share of the first.
	shortestStep, shortestShare = 0.01, 1e-7
)

// dot rounds each product, so that every processor takes the same path.
func dot(a, b []float64) (sum float64) {
	for i := range a {
		sum += float64(a[i] * b[i])
	}
	return sum
}

// climb maximises a concave function by Shor's r-algorithm, which shrinks the space in
// the directions in which the slope jumps. slopeAt reads the point, and returns nil to stop.
func climb(point []float64, step float64, slopeAt func() []float64) {
	n, shortest := len(point), max(shortestStep, step*shortestShare)
	basis := make([][]float64, n) // its columns
	for i := range basis {
		basis[i] = make([]float64, n)
		basis[i][i] = 1
	}
	// towards returns a vector's direction in the shrunken space, and the same in the real one.
	towards := func(vector []float64) (shrunken, real []float64) {
		shrunken, real = make([]float64, n), make([]float64, n)
		for i, column := range basis {
			shrunken[i] = dot(column, vector)
		}
		length := math.Sqrt(dot(shrunken, shrunken))
		for i, column := range basis {
			shrunken[i] /= max(length, math.SmallestNonzeroFloat64)
			for j := range real {
				real[j] += float64(column[j] * shrunken[i])
			}
		}
		return shrunken, real
	}
	for slope, turns := slopeAt(), 0; slope != nil && turns < 100*n; turns++ {
		_, direction := towards(slope)
		next, steps := slope, 0
		for ; next != nil && steps < 100 && dot(next, direction) > 0; steps++ {
			for i := range point {
				point[i] += float64(step * direction[i])
			}
			if next = slopeAt(); steps%3 == 2 {
				step *= 1.2
			}
		}
		if next == nil || float64(steps)*step*math.Sqrt(dot(direction, direction)) < shortest {
			return
		}
		if steps == 1 {
			step *= 0.95
		}
		for i := range slope {
			slope[i] -= next[i]
		}
		jump, real := towards(slope)
		for i, column := range basis {
			for j := range column {
				column[j] += float64((1/dilation - 1) * real[j] * jump[i])
			}
		}
		slope = next
	}
}
