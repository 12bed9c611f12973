//go:build js && wasm

// Biblint-wasm is the checker of the web page. It gives its worker the function biblintAnswer.
package main

import (
	"syscall/js"

	"github.com/biblint/biblint/internal/app/browser"
)

func main() {
	checker := &browser.Checker{Progress: func() { js.Global().Call("biblintProgress") }}
	js.Global().Set("biblintAnswer", js.FuncOf(func(_ js.Value, args []js.Value) any {
		request, reply := args[0].String(), args[1]
		go func() { reply.Invoke(string(checker.Answer([]byte(request)))) }() // a callback itself may not wait for anything
		return nil
	}))
	select {}
}
