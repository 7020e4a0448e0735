package main

// This file draws HTTP clients and databases, which stubs serve.

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"net/http"
	"net/http/httptest"
	"net/url"
)

func init() { http.DefaultTransport = stubTransport{} }

func drawService(t *trial, p any) bool {
	switch p := p.(type) {
	case *context.Context:
		ctx, cancel := context.WithCancel(context.Background())
		cancel()
		*p = pick(t, ctx, context.Background(), context.Background())
	case **http.Client:
		*p = new(http.Client)
	case **http.Request:
		*p = must(http.NewRequest(pick(t, "GET", "PUT"), "http://stub.invalid/", nil))
		(*p).AddCookie(&http.Cookie{Name: "a"})
	case *url.Values:
	case *http.ResponseWriter:
		*p = httptest.NewRecorder()
	case **sql.DB:
		*p = t.database()
	case **sql.Tx:
		*p = must(t.database().Begin())
	case **sql.Stmt:
		*p = must(t.database().Prepare(t.text()))
	case **sql.TxOptions:
	default:
		return false
	}
	return true
}

// A stubTransport gives no body, which the client must make up for.
type stubTransport struct{}

func (stubTransport) RoundTrip(r *http.Request) (*http.Response, error) {
	if r.Method == "PUT" {
		return nil, nil
	}
	return &http.Response{StatusCode: http.StatusOK}, nil
}

func (t *trial) database() *sql.DB {
	t.costly = true
	return sql.OpenDB(stubDriver{})
}

// A stubDriver is also its own connection, statement, transaction and rows. It gives no result, which package sql must make up for.
type stubDriver struct{ query string }

func (d stubDriver) Driver() driver.Driver                        { return d }
func (d stubDriver) Open(string) (driver.Conn, error)             { return d, nil }
func (d stubDriver) Connect(context.Context) (driver.Conn, error) { return d, nil }
func (d stubDriver) Prepare(query string) (driver.Stmt, error)    { return stubDriver{query}, nil }
func (d stubDriver) Begin() (driver.Tx, error)                    { return d, nil }
func (d stubDriver) Exec([]driver.Value) (driver.Result, error)   { return nil, d.Commit() }
func (d stubDriver) Query([]driver.Value) (driver.Rows, error)    { return d, d.Commit() }
func (stubDriver) NumInput() int                                  { return -1 }
func (stubDriver) Columns() []string                              { return nil }
func (stubDriver) Next([]driver.Value) error                      { return nil }
func (stubDriver) Rollback() error                                { return nil }
func (stubDriver) Close() error                                   { return nil }

func (d stubDriver) Commit() error {
	if d.query == "" {
		return errors.New("no query")
	}
	return nil
}
