// Home Assistant replaces the element registry while it starts, so nothing is defined before then.
customElements.whenDefined("home-assistant").then(() => import("./register.js"));
