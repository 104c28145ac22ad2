// Code generated from ddm/published/tree.go by go generate. DO NOT EDIT.

package variants

// A tree is the paper's interval tree: an AVL tree of intervals, ordered by
// their lower bounds and then by their upper bounds.
type tree struct{ root *node }

type node struct {
	in                 interval
	minlower, maxupper float64 // over the subtree of this node
	left, right        *node
	height             int
}

// intervalTreeCreate inserts the extents one by one, in the order given.
func intervalTreeCreate(S []Extent) tree {
	var T tree
	for i, s := range S {
		T.root = insert(T.root, interval{s, i})
	}
	return T
}

// insert adds an interval to the subtree of x, and returns that subtree's new root.
func insert(x *node, in interval) *node {
	switch {
	case x == nil:
		x = &node{in: in}
	case in.Lower < x.in.Lower || in.Lower == x.in.Lower && in.Upper < x.in.Upper:
		x.left = insert(x.left, in)
	default:
		x.right = insert(x.right, in)
	}
	return rebalance(x)
}

func rebalance(x *node) *node {
	switch balance := height(x.left) - height(x.right); {
	case balance > 1:
		if height(x.left.left) < height(x.left.right) {
			x.left = rotateLeft(x.left)
		}
		return rotateRight(x)
	case balance < -1:
		if height(x.right.right) < height(x.right.left) {
			x.right = rotateRight(x.right)
		}
		return rotateLeft(x)
	}
	x.refresh()
	return x
}

func rotateLeft(x *node) *node {
	y := x.right
	x.right, y.left = y.left, x
	x.refresh()
	y.refresh()
	return y
}

func rotateRight(x *node) *node {
	y := x.left
	x.left, y.right = y.right, x
	x.refresh()
	y.refresh()
	return y
}

func height(x *node) int {
	if x == nil {
		return 0
	}
	return x.height
}

// refresh computes what x knows of its subtree from its children.
func (x *node) refresh() {
	x.height = 1 + max(height(x.left), height(x.right))
	x.minlower, x.maxupper = x.in.Lower, x.in.Upper
	if x.left != nil {
		x.minlower, x.maxupper = x.left.minlower, max(x.maxupper, x.left.maxupper)
	}
	if x.right != nil {
		x.maxupper = max(x.maxupper, x.right.maxupper)
	}
}
