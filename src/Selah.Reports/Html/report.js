const filters = Object.fromEntries(["issue", "file", "text"].map((name) => [name, document.getElementById(name)]));
const holds = (text, input) => text.toLowerCase().includes(input.value.toLowerCase());

function filter() {
    let shown = 0;
    for (const article of document.querySelectorAll("article")) {
        article.hidden = (filters.issue.value !== "" && article.dataset.issue !== filters.issue.value)
            || !holds(article.dataset.file, filters.file)
            || !holds(article.querySelector("p").textContent, filters.text);
        if (!article.hidden) shown++;
    }
    for (const sink of document.querySelectorAll("section.sink")) sink.hidden = !sink.querySelector("article:not([hidden])");
    document.getElementById("overview").hidden = Object.values(filters).some((input) => input.value !== "");
    document.getElementById("shown").textContent = shown;
}

// The filters live in the address, so a link can carry them.
function follow() {
    const linked = new URLSearchParams(location.hash.slice(1));
    for (const [name, input] of Object.entries(filters)) input.value = linked.get(name) ?? "";
    filter();
}

follow();
addEventListener("hashchange", follow);
document.addEventListener("input", () => {
    filter();
    history.replaceState(null, "", "#" + new URLSearchParams(Object.entries(filters).map(([name, input]) => [name, input.value])));
});
