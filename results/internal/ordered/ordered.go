// Package ordered runs tasks in parallel and yields their results in order.
package ordered

import (
	"context"
	"iter"
)

// Results keeps a few tasks for each worker under way, so its memory does not
// grow with their number. It stops after the first error, and leaves no
// goroutine behind.
func Results[T any](ctx context.Context, workers int, tasks iter.Seq[func() (T, error)]) iter.Seq2[T, error] {
	type outcome struct {
		value T
		err   error
	}
	return func(yield func(T, error) bool) {
		var queue []chan outcome
		defer func() {
			for _, pending := range queue {
				<-pending
			}
		}()
		deliver := func() bool {
			first := <-queue[0]
			if queue = queue[1:]; first.err == nil {
				first.err = ctx.Err()
			}
			return yield(first.value, first.err) && first.err == nil
		}
		for task := range tasks {
			pending := make(chan outcome, 1)
			go func() {
				value, err := task()
				pending <- outcome{value, err}
			}()
			if queue = append(queue, pending); len(queue) >= 6*workers-5 && !deliver() {
				return
			}
		}
		for len(queue) > 0 && deliver() {
		}
	}
}
