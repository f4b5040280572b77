#!/usr/bin/env node
import { existsSync } from "node:fs";

// A checkout installs and bundles itself when it is out of date. A package has no scripts/.
const bootstrap = new URL("../scripts/bootstrap.js", import.meta.url);
if (existsSync(bootstrap)) await import(bootstrap.href);
await import(new URL("../dist/cli.js", import.meta.url).href);
