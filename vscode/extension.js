// VS Code applies workspace trust only to an extension that has an entry file. The work is in loader/.
exports.activate = () => {};
