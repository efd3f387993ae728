// Where a page of the site starts.
import { site } from "./backend.js";
import { mountPage } from "./pages.js";

mountPage(site, new AbortController().signal);
