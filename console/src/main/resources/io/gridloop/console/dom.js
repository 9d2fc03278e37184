"use strict";

/**
 * Makes an element. Strings become text nodes, so names from case files are never parsed.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** The page's text size in pixels, which grows on a wall display. */
function rem() {
  return parseFloat(getComputedStyle(document.documentElement).fontSize);
}
