// Package dev groups what only tests and measurements use. The programs in cmd repeat
// the figures of docs/measurements.md. No part of the product imports any of it.
package dev
