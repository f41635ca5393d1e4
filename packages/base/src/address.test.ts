/** Parsing alone: nothing here opens a connection. */
import { expect, test } from "vitest";
import { addressBeside, parseAddress, shownAddress, unsignedAddress, withoutSecrets } from "./address.ts";
import { isAllowed, parsePrefix } from "./remote/allow-list.ts";
import { quote } from "./text.ts";

test.each([
  ["https://ann:secret@maps.example/a.tif?sig=secret", "https://maps.example/a.tif"],
  ["HTTP://secret@maps.example:8080/a@2x.tif", "HTTP://maps.example:8080/a@2x.tif"],
  ["http://maps.example:8080/a@2x.tif", "http://maps.example:8080/a@2x.tif"],
  ["https://ann:se@cret@maps.example/b.xlsx?a=se cret#Frame", "https://maps.example/b.xlsx#Frame"],
  ["https://ann:se/c?r#et@maps.example/a.tif", "https://maps.example/a.tif"],
  ["before=https://maps.example/a.tif?sig=secret#2", "before=https://maps.example/a.tif#2"],
  ["what?.tif", "what?.tif"],
])("%s is shown as %s", (given, shown) => {
  expect(shownAddress(given)).toBe(shown);
});

test("prose loses its secrets, even where a value is cut short", () => {
  expect(withoutSecrets("Not 'https://a:b@maps.example/x?k=1', nor http://maps.example/y?k=2.")).toBe(
    "Not 'https://maps.example/x', nor http://maps.example/y.",
  );
  expect(quote(`https://ann:${"secret".repeat(20)}@maps.example/x`)).toBe('"https://maps.example/x"');
});

test("a password that would be taken for a server's name makes no address", () => {
  expect(parseAddress("https://ann:#secret@maps.example/a.tif")).toBeUndefined();
  expect(parseAddress("https://ann:%23secret@maps.example/a.tif#2")?.href).toBe(
    "https://ann:%23secret@maps.example/a.tif",
  );
});

test("a file beside another stays on its server, with its password and query", () => {
  const vrt = "https://a:b@maps.example/v/all.vrt?t=a%2Fb+c";
  expect(addressBeside(vrt, "../t/1.tif")).toBe("https://a:b@maps.example/t/1.tif?t=a%2Fb+c");
  expect(new URL(addressBeside(vrt, "//other.example/1.tif")).host).toBe("maps.example");
});

test("signing anew changes no unsigned address, and another query does", () => {
  const [first, second, other] = [
    "https://a:1@maps.example/get?id=5&X-Amz-Signature=1&X-Amz-Date=1",
    "https://a:2@maps.example/get?id=5&sig=2&se=2",
    "https://maps.example/get?id=6",
  ].map(unsignedAddress);
  expect(first).toBe(second);
  expect(first).not.toBe(other);
});

test.each([
  ["https://maps.example/open/a.tif", true],
  ["https://MAPS.example:443/open/deep/../a%20b.tif?x=/../", true],
  ["https://ann:secret@maps.example/open/a.tif", true],
  ["http://maps.example/open/a.tif", false],
  ["https://maps.example:8443/open/a.tif", false],
  ["https://maps.example.other.example/open/a.tif", false],
  ["https://maps.example@other.example/open/a.tif", false],
  ["https://other.example\\@maps.example/open/a.tif", false],
  ["https://maps.example/open-not/a.tif", false],
  ["https://maps.example/OPEN/a.tif", false],
  ["https://maps.example/open/../closed/a.tif", false],
  ["https://maps.example/open/%2e%2E/closed/a.tif", false],
  ["https://maps.example/open/..%2Fclosed/a.tif", false],
  ["https://maps.example/open/..%5cclosed/a.tif", false],
  ["https://maps.example/open/%252e%252e/closed/a.tif", false],
  ["https://maps.example/open/..;/closed/a.tif", false],
])("under https://maps.example/open, %s is allowed: %s", (address, expected) => {
  for (const prefix of ["https://maps.example/open", "HTTPS://Maps.Example/open/"])
    expect(isAllowed(new URL(address), [parsePrefix(prefix)])).toBe(expected);
});

test.each([
  "",
  "maps.example",
  "ftp://maps.example/",
  "https://*.example/",
  "https://a:b@maps.example/",
  "https://maps.example/?a",
])("%j is no prefix", (text) => {
  expect(parsePrefix(text)).toBeUndefined();
});
