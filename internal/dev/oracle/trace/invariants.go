package trace

// This file tests the invariants that types declare.

import "reflect"

// The copy gives each type with invariants this method. It returns the site of the first that is false, or 0.
type guarded interface{ AivetBroken() int }

// It gives this one to a type whose invariants relate elements to fields. A copy shares the
// elements, so whoever makes one answers for those invariants, and the caller makes none.
type unique interface{ AivetUnique() }

func isUnique(typ reflect.Type) bool {
	inField := func(f reflect.StructField) bool { return f.Type.Kind() == reflect.Struct && isUnique(f.Type) }
	return reflect.PointerTo(typ).Implements(reflect.TypeFor[unique]()) || hasField(typ, inField)
}

var (
	guardedTypes, leadingTypes = map[reflect.Type]bool{}, map[reflect.Type]bool{}

	testing bool // an invariant is being evaluated, and may call an exported method
)

func isGuarded(typ reflect.Type) bool {
	is, ok := guardedTypes[typ]
	if !ok {
		is = reflect.PointerTo(typ).Implements(reflect.TypeFor[guarded]())
		guardedTypes[typ] = is
	}
	return is
}

// leadsToGuarded reports whether firstBroken has anything to look at in a value of typ.
func leadsToGuarded(typ reflect.Type) bool {
	leads, ok := leadingTypes[typ]
	if ok {
		return leads
	}
	leadingTypes[typ] = false // for a type that contains itself
	switch leads = isGuarded(typ); typ.Kind() {
	case reflect.Interface:
		leads = true
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
		leads = leads || leadsToGuarded(typ.Elem())
	case reflect.Struct:
		for field := range typ.Fields() {
			leads = leads || field.IsExported() && leadsToGuarded(field.Type)
		}
	}
	leadingTypes[typ] = leads
	return leads
}

func isBroken(v reflect.Value) bool { return firstBroken(v, 0) != 0 }

// firstBroken returns the site of an invariant that is false of v, or of what an importer can reach from it, or 0.
func firstBroken(v reflect.Value, depth int) (site int) {
	const maxDepth, maxElements = 6, 12
	if !v.IsValid() || depth > maxDepth || !leadsToGuarded(v.Type()) {
		return 0
	}
	visit := func(part reflect.Value) {
		if site == 0 && part.IsValid() && part.CanInterface() {
			site = firstBroken(part, depth+1)
		}
	}
	if isGuarded(v.Type()) {
		site = evaluate(v)
	}
	switch v.Kind() {
	case reflect.Interface, reflect.Pointer:
		visit(v.Elem())
	case reflect.Slice, reflect.Array:
		for i := range min(v.Len(), maxElements) {
			visit(v.Index(i))
		}
	case reflect.Map:
		for _, value := range v.Seq2() {
			visit(value)
		}
	case reflect.Struct:
		for i := range v.NumField() {
			visit(v.Field(i))
		}
	}
	return site
}

// evaluate ignores a panic, which comes of promoting the method through a nil pointer.
func evaluate(v reflect.Value) (site int) {
	defer func(wasExcused bool, fuelLeft int) {
		recover()
		testing, excused, fuel = false, wasExcused, fuelLeft
	}(excused, fuel)
	testing, excused, fuel = true, true, fuelPerCall
	variable := reflect.New(v.Type())
	variable.Elem().Set(v)
	return variable.Interface().(guarded).AivetBroken()
}

// expectIntact blames an invariant that is false of v, unless a panic may have broken it.
func expectIntact(v reflect.Value) {
	if outside != nil && outside.spoilt {
		return
	}
	if site := firstBroken(v, 0); site != 0 {
		if !recovered && len(panicsInProgress()) == 0 {
			note(Event{What: Failure, At: site})
		}
		if excused = true; outside != nil {
			outside.spoilt = true
		}
	}
}

// Entering takes the arguments of a function that can be entered from outside.
func Entering(args ...any) {
	for _, arg := range args {
		if !testing {
			expectIntact(reflect.ValueOf(arg))
		}
	}
}

// Unfounded stands in a function whose verdicts may rest on an invariant that is not proved.
// Such an invariant can be false for a moment, where nothing tests it.
func Unfounded() { excused = true }

// Held notes that an invariant was true of some value.
func Held(site int) { note(Event{What: Pass, At: site}) }
