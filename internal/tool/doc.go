// Package tool groups what the user meets: which verdicts are reported and in what
// words (findings), the hosts that show them, and a package for each subcommand.
package tool
