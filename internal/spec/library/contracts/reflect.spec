package reflect

//ai:spec (reflect.Value).Len(v) (n)
//ai:trust ensures n >= 0

//ai:spec (reflect.Value).NumField(v) (n)
//ai:trust ensures n >= 0

//ai:spec (reflect.Type).NumField(t) (n)
//ai:trust ensures n >= 0

//ai:spec (reflect.Type).NumIn(t) (n)
//ai:trust ensures n >= 0

//ai:spec (reflect.Type).NumOut(t) (n)
//ai:trust ensures n >= 0

//ai:spec (reflect.Type).NumMethod(t) (n)
//ai:trust ensures n >= 0

//ai:spec (reflect.Type).Len(t) (n)
//ai:trust ensures n >= 0
