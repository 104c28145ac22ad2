package number

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"

	"github.com/parallelddm/parallel-ddm/ddm/extentio/internal/words"
)

var ipAddress = regexp.MustCompile(`^((25[0-5]|2[0-4]\d|1?\d?\d)(\.|$|/\d+$)){4}$`)

// Decimals reads the numbers of one file, and works out its decimal mark from them. A number such
// as 1,234 is read as a decimal, and stands only if the rest of the file bears that out.
type Decimals struct {
	given     byte // by the user or the format, or 0
	separator byte
	likely    byte // the mark to try first

	point, comma markUse
}

type markUse struct {
	proven  bool  // some number can only be read with this decimal mark
	doubted error // the first number in which it could also group thousands
}

// NewDecimals starts on a file whose decimal mark is given, or is not known if that is 0.
func NewDecimals(given, separator byte) Decimals {
	return Decimals{given: given, separator: separator, likely: cmp.Or(given, '.')}
}

// Mark returns the decimal mark that the file most likely has.
func (d *Decimals) Mark() byte { return d.likely }

// IsDecimalComma reports whether a cell is a number whose comma is known to be a decimal mark.
func (d *Decimals) IsDecimalComma(cell []byte) bool {
	n, err := Parse(cell, d.given)
	return err == nil && n.Mark == ',' && (!n.Doubt || d.comma.proven)
}

func (d *Decimals) use(mark byte) *markUse {
	if mark == '.' {
		return &d.point
	}
	return &d.comma
}

func (d *Decimals) isFixed() bool { return d.given != 0 || d.separator == ',' }

// HasNews reports whether a number with a mark could change what is known about the file.
func (d *Decimals) HasNews(n Number) bool {
	if d.isFixed() {
		return false
	}
	if n.Doubt {
		return d.use(n.Mark).doubted == nil
	}
	return !d.use(n.Mark).proven
}

// ParsePlain reads a number in the usual spelling, unless it has news.
func (d *Decimals) ParsePlain(cell []byte) (Number, bool) {
	n, ok := parsePlain(cell, d.likely)
	return n, ok && (n.Mark == 0 || !d.HasNews(n))
}

// Parse reads a number. It sets Doubt only for the first number in doubt with each mark, which the
// caller then places with DoubtAt.
func (d *Decimals) Parse(cell []byte) (Number, error) {
	n, ok := parsePlain(cell, d.likely)
	if !ok {
		var err error
		if n, err = d.parseUnusual(cell); err != nil {
			if !errors.Is(err, errEmpty) {
				err = fmt.Errorf("%s %w", words.Quote(cell), err)
			}
			return Number{}, err
		}
	}
	if n.Mark == 0 || d.isFixed() {
		return Number{Value: n.Value, Digits: n.Digits}, nil
	}
	use := d.use(n.Mark)
	use.proven = use.proven || !n.Doubt
	n.Doubt = n.Doubt && use.doubted == nil
	d.likely = n.Mark
	return n, nil
}

func (d *Decimals) parseUnusual(cell []byte) (Number, error) {
	n, err := Parse(cell, d.given)
	isDoubted := err == nil && d.given == 0 && d.separator == ',' && n.Mark == ','
	switch {
	case (isDoubted || errors.Is(err, errNotNumber)) && ipAddress.Match(cell):
		return n, errors.New("looks like an IP address, which is not read; write it as one integer")
	case errors.Is(err, errNotNumber) && dateLike.Match(cell) && !IsNumeric(cell):
		return n, errDate
	case errors.Is(err, errNotNumber) && timeOfDay.Match(cell):
		return n, errTimeOfDay
	case errors.Is(err, errNotNumber) && d.given != 0 && IsNumeric(cell):
		return n, fmt.Errorf("is not a number with the decimal mark %q; correct it, or change --decimal", d.given)
	case errors.Is(err, errNotNumber) && bytes.ContainsRune(cell, ',') && IsNumeric(bytes.ReplaceAll(cell, []byte(","), nil)):
		return n, errors.New("has ambiguous separators; write it without thousands separators")
	case isDoubted && !bytes.ContainsRune(cell, ','):
		return n, errors.New("has several points; if they group thousands, pass --decimal comma")
	case isDoubted:
		return n, errComma
	}
	return n, err
}

// DoubtAt records a number in doubt. The function place says where in the file its fault is.
func (d *Decimals) DoubtAt(cell []byte, mark byte, place func(error) error) {
	asDecimal, asGroup := "point", "comma"
	if mark == ',' {
		asDecimal, asGroup = asGroup, asDecimal
	}
	d.use(mark).doubted = place(fmt.Errorf("%s is ambiguous; pass --decimal %s if it has a fraction, or --decimal %s if it means %s",
		words.Quote(cell), asDecimal, asGroup, bytes.ReplaceAll(cell, []byte{mark}, nil)))
}

// Trusted returns the doubt about a number that was read with a decimal point, though no other
// number shows one. It is nil if there is none.
func (d *Decimals) Trusted() error {
	if d.point.proven {
		return nil
	}
	return d.point.doubted
}

// Unsettled returns the fault of a number that the file, so far, leaves in doubt. A point is taken
// on trust unless semicolons or other numbers suggest a country that writes decimal commas.
func (d *Decimals) Unsettled() error {
	switch {
	case d.comma.doubted != nil && (!d.comma.proven || d.point.proven):
		return d.comma.doubted
	case d.point.doubted != nil && (d.comma.proven || !d.point.proven && d.separator == ';'):
		return d.point.doubted
	}
	return nil
}
