import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { readableName } from "../../src/host/names.ts";

const NAMES =
  `Μαρία Παπαδοπούλου,Νίκος,Άννα,Άρης,Ελένη,Γιώργος,Δημήτρης,Κώστας,Σοφία,Χρήστος,Ζωή,Ιωάννης,Θεόδωρος,Ψαράς,Ξένια,Ήβη,Ήρα,Όλγα,
Βαΐτσης,άσκηση 4,εργασία,πυρήνας,τελικό,Νέος φάκελος,Επιφάνεια εργασίας,csd4321_Φώτης,hw4 - Αντίγραφο,Λειτουργικά Συστήματα`.split(
    /,\n?/,
  );
const plain = (name) => name.normalize("NFD").replace(/\p{M}/gu, "");
const SPELLINGS = NAMES.flatMap((name) => [name, name.toLowerCase(), plain(name), plain(name).toUpperCase()]);

/** A name of three letters may be a word in two code pages, or happen to be UTF-8. */
test.each([
  ["cp737", ["Ήβη", "ήβη", "Ήρα", "ήρα"]],
  ["cp1253", ["Ηρα"]],
  ["iso-8859-7", ["Ηρα"]],
])("Greek names in %s are read, but for %j", (codePage, misread) => {
  const names = SPELLINGS.filter((name) => !iconv.encode(name, codePage).includes("?"));
  expect(names.filter((name) => readableName(iconv.encode(name, codePage)) !== name)).toEqual(misread);
});

test.each([
  // As UnZip 6.00 of Debian 12 leaves the names of a zip from a Greek Windows.
  ["eed5edaaac", "Νίκος"],
  ["dbbfd7ac", "Άρης"],
  ["efbfd520c5baf8aabaaafef3aabc", "Μρί Ππδοπούλου"],
  ["4a6f73e9204dfc6c6c6572", "José Müller"],
  [Buffer.from("#U0396#U03c9#U03ae").toString("hex"), "Ζωή"],
  ["610a62", "a_b"],
])("%s is %s", (hex, name) => {
  expect(readableName(Buffer.from(hex, "hex"))).toBe(name);
});
