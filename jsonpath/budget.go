package jsonpath

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// A step is about the work of moving to one item: some tens of nanoseconds. Memory is
// charged in steps too, so that the one limit bounds both.
const (
	// The default limit is a second or two of work, and grows with the document.
	baseSteps    = 50_000_000
	stepsPerByte = 64

	stepsPerHeldItem = 16 // an item kept in a list of operands
	bytesPerYield    = 2  // an item handed to the caller, who will copy it
	bytesPerRead     = 16 // a string or number that is compared or converted

	stepsBetweenPolls = 1 << 16
)

// Budget limits the work of one evaluation, or of several that share it.
type Budget struct {
	// MaxSteps is the limit. Zero means one far above real use, in step with the document's size.
	MaxSteps int64
	// Interrupted, if set, is polled during long work. True ends the evaluation.
	Interrupted func() bool

	limit     int64
	untilPoll int64 // steps that may be taken without a second thought
	reserve   int64 // and the rest
}

// Refill readies the budget for work on root.
func (b *Budget) Refill(root jsonb.Value) {
	if b.limit = b.MaxSteps; b.limit == 0 {
		b.limit = baseSteps + stepsPerByte*int64(root.Size())
	}
	b.untilPoll = min(b.limit, stepsBetweenPolls)
	b.reserve = b.limit - b.untilPoll
}

// Spend takes steps from the budget. It fails when none are left, or on an interrupt.
func (b *Budget) Spend(steps int) error {
	if b.untilPoll -= int64(steps); b.untilPoll >= 0 {
		return nil
	}
	return b.poll()
}

// Spent returns the steps taken since the last refill.
func (b *Budget) Spent() int64 { return b.limit - b.reserve - b.untilPoll }

func (b *Budget) poll() error {
	left := b.reserve + b.untilPoll
	if left < 0 {
		return sqlstate.LimitExceeded.Errorf(
			"the path needs more than the limit of %d steps; simplify it, or raise max_steps", b.limit)
	}
	if b.Interrupted != nil && b.Interrupted() {
		return sqlstate.Canceled.Errorf("interrupted")
	}
	b.untilPoll = min(left, stepsBetweenPolls)
	b.reserve = left - b.untilPoll
	return nil
}
