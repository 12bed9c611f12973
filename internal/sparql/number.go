package sparql

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/xsd"
)

// rank orders the numeric types as they are promoted.
type rank uint8

const (
	notNumeric rank = iota
	integerRank
	decimalRank
	floatRank
	doubleRank
)

var datatypeOfRank = [...]string{integerRank: ns.XSDInteger, decimalRank: ns.XSDDecimal, floatRank: xsdFloat, doubleRank: ns.XSDDouble}

func rankOf(datatype string) rank {
	if xsd.IsInteger(datatype) {
		return integerRank
	}
	return rank(max(0, slices.Index(datatypeOfRank[:], datatype)))
}

// number has an exact value if it is an integer or a decimal.
type number struct {
	rank        rank
	exact       *big.Rat
	approximate float64
}

// longestNumber is where numbers overflow, in characters.
const longestNumber = 1000

func numberOf(v value) number {
	n := number{rank: rankOf(v.Datatype)}
	if n.rank == notNumeric || len(v.Text) > longestNumber || xsd.Fault(v.Text, v.Datatype) != "" {
		return number{}
	}
	n.approximate, _ = strconv.ParseFloat(v.Text, 64)
	if n.rank <= decimalRank {
		n.exact, _ = new(big.Rat).SetString(v.Text)
	}
	return n
}

func (n number) isZero() bool {
	if n.exact != nil {
		return n.exact.Sign() == 0
	}
	return n.approximate == 0
}

// value writes the number in its canonical form.
func (n number) value() value {
	const decimalPlaces = 24
	var text string
	switch {
	case n.rank == notNumeric:
		return value{}
	case n.rank == integerRank:
		text = n.exact.FloatString(0)
	case n.rank == decimalRank:
		text = withOneDecimal(strings.TrimRight(n.exact.FloatString(decimalPlaces), "0"))
	case math.IsNaN(n.approximate):
		text = "NaN"
	case math.IsInf(n.approximate, 0):
		text = strings.ToUpper(strings.TrimPrefix(fmt.Sprint(n.approximate), "+"))
	default:
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(n.approximate, 'E', -1, n.bits()), "E")
		power, _ := strconv.Atoi(exponent)
		text = withOneDecimal(mantissa) + "E" + strconv.Itoa(power)
	}
	return literal(text, datatypeOfRank[n.rank])
}

func (n number) bits() int {
	if n.rank == floatRank {
		return 32
	}
	return 64
}

func withOneDecimal(text string) string {
	if whole, fraction, _ := strings.Cut(text, "."); fraction == "" {
		return whole + ".0"
	}
	return text
}

// calculate is arithmetic on numbers, and on dates, times and durations too.
func calculate(operator byte, left, right value) value {
	if result := arithmetic(operator, left, right); result.Kind != 0 {
		return result
	}
	switch {
	case operator == '+':
		return value{Value: xsd.Add(left.Value, right.Value, 1)}
	case operator == '-':
		return value{Value: xsd.Add(left.Value, right.Value, -1)}
	case operator == '*' && xsd.IsDuration(right.Datatype):
		left, right = right, left
	}
	if ratio := xsd.Ratio(left.Value, right.Value); ratio != nil && operator == '/' {
		return number{rank: decimalRank, exact: ratio}.value()
	}
	factor := numberOf(cast(right, ns.XSDDecimal))
	if numberOf(right).rank == notNumeric || factor.exact == nil || operator == '/' && factor.isZero() {
		return value{}
	}
	if operator == '/' {
		factor.exact.Inv(factor.exact)
	}
	return value{Value: xsd.Scale(left.Value, factor.exact)}
}

func arithmetic(operator byte, left, right value) value {
	a, b := numberOf(left), numberOf(right)
	if a.rank == notNumeric || b.rank == notNumeric {
		return value{}
	}
	result := number{rank: max(a.rank, b.rank)}
	if result.rank >= floatRank {
		x, y := a.approximate, b.approximate
		result.approximate = [...]float64{x + y, x - y, x * y, x / y}[strings.IndexByte("+-*/", operator)]
		return result.value()
	}
	switch operator {
	case '+':
		result.exact = a.exact.Add(a.exact, b.exact)
	case '-':
		result.exact = a.exact.Sub(a.exact, b.exact)
	case '*':
		result.exact = a.exact.Mul(a.exact, b.exact)
	default:
		if b.isZero() {
			return value{}
		}
		result = number{rank: decimalRank, exact: a.exact.Quo(a.exact, b.exact)}
	}
	return result.value()
}

func floor(r *big.Rat) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Div(r.Num(), r.Denom())) }

func ceiling(r *big.Rat) *big.Rat {
	negated := floor(new(big.Rat).Neg(r))
	return negated.Neg(negated)
}

// numeric makes a function that keeps the type of its argument.
func numeric(exact func(*big.Rat) *big.Rat, approximate func(float64) float64) builtin {
	return ofOne(func(v value) value {
		n := numberOf(v)
		if n.exact != nil {
			n.exact = exact(n.exact)
		}
		n.approximate = approximate(n.approximate)
		return n.value()
	})
}
