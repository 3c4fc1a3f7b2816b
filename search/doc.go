// Package search explores a cp.Model depth first, to find, list, count or optimize its
// solutions. It knows nothing of graphs. Every call leaves the model as it found it, apart
// from propagation at the root, so a model can be searched again.
//
// These terms are used throughout.
//
//   - A decision restricts one variable. The search tries it, and then its opposite. Each try
//     is a node, and a node that propagation refutes is a failure.
//   - The path is the list of decisions whose opposite is still to be tried.
//   - A restart returns to the root. What the path had refuted is kept as nogoods, which
//     exclude the same decisions whenever the same path holds again.
//   - A part is a set of open variables that no constraint ties to the others. Parts are
//     solved apart: their counts multiply, and their optima add up.
//   - A guide is what a global constraint, such as gip, tells the search about its variables:
//     where to branch, which symmetries they have, and how they fall into parts.
//   - The quotient is the search that meets one solution of each orbit of a guide's
//     symmetries. It serves counting and Options.Distinct.
//   - A hand-over gives a guide's open variables to its matcher, once nothing else watches them.
//   - The incumbent is the best solution so far.
//   - The fallback is a SAT solver that joins a search which has stalled.
//   - A subproblem is a node with some open branches above it, as plain data. Threads and
//     processes share a search by giving subproblems away. Each has a replica of the model.
//
// One call is a session. It runs a tree on the whole model, which runs others on parts. The loop
// is in tree.go, and each technique that it calls has a type and a file of its own.
package search
