// Package checkdigit computes the last character of standard numbers from the digits before it.
package checkdigit

import "strings"

const characters = "0123456789X"

func weightedSum(body string) (sum int) {
	for i, digit := range body {
		sum += int(digit-'0') * (len(body) + 1 - i)
	}
	return sum
}

// Modulo11 is that of the ISSN and of the ISBN of ten digits.
func Modulo11(body string) byte { return characters[(11-weightedSum(body)%11)%11] }

// EAN is that of the EAN, the ISMN and the ISBN of 13 digits.
func EAN(body string) byte {
	sum := 0
	for i, digit := range body {
		sum += int(digit-'0') * (1 + 2*((len(body)-i)%2))
	}
	return characters[(10-sum%10)%10]
}

// ISNI is MOD 11-2 of ISO 7064, which ORCID uses too.
func ISNI(body string) byte {
	sum := 0
	for _, digit := range body {
		sum = (sum + int(digit-'0')) * 2 % 11
	}
	return characters[(12-sum)%11]
}

// GND is that of the Gemeinsame Normdatei. Its older numbers, which have a hyphen before the check digit, take the remainder itself.
func GND(body string) byte {
	if digits, hasHyphen := strings.CutSuffix(body, "-"); hasHyphen {
		return characters[weightedSum(digits)%11]
	}
	return Modulo11(body)
}
