package finding

// Cause is what one person mends with one decision: a rule, and the term or the habit behind its findings.
type Cause struct{ Rule, Term, Habit string }

func (c Cause) String() string {
	switch {
	case c.Term == "" && c.Habit == "":
		return c.Rule
	case c.Term == "" || c.Habit == "":
		return c.Rule + ": " + c.Term + c.Habit
	}
	return c.Rule + ": " + c.Term + ", " + c.Habit
}
