const issue = document.getElementById("issue");
const file = document.getElementById("file");

function filter() {
    let shown = 0;
    for (const article of document.querySelectorAll("article")) {
        article.hidden = (issue.value !== "" && article.dataset.issue !== issue.value)
            || !article.dataset.file.toLowerCase().includes(file.value.toLowerCase());
        if (!article.hidden) shown++;
    }
    document.getElementById("shown").textContent = shown;
}

// The filter lives in the address, so a link can carry it.
const linked = new URLSearchParams(location.hash.slice(1));
issue.value = linked.get("issue") ?? "";
file.value = linked.get("file") ?? "";
filter();
document.addEventListener("input", () => {
    filter();
    history.replaceState(null, "", "#" + new URLSearchParams({ issue: issue.value, file: file.value }));
});
