// Tells VS Code how to start the adapter, and what to debug when there is no launch.json.

const { execFile } = require("node:child_process");
const path = require("node:path");
const { promisify } = require("node:util");
const vscode = require("vscode");

const TYPE = "gpm903";

/** @type {vscode.DebugAdapterDescriptorFactory} */
const adapterFactory = {
  async createDebugAdapterDescriptor(session) {
    const settings = vscode.workspace.getConfiguration(TYPE, session.workspaceFolder);
    const program = settings.get("path", TYPE);
    const options = { cwd: session.workspaceFolder?.uri.fsPath };
    // VS Code would wait for ever for an adapter that is not there.
    await promisify(execFile)(program, ["--version"], options).catch(() => {
      throw new Error(`Cannot run ${program}. Put gpm903 on your path, or name it in the setting gpm903.path.`);
    });
    return new vscode.DebugAdapterExecutable(program, ["dap"], options);
  },
};

/** @type {vscode.DebugConfigurationProvider} */
const configurationProvider = {
  resolveDebugConfiguration(_folder, configuration) {
    const file = vscode.window.activeTextEditor?.document.uri.fsPath;
    if (configuration.request || !file) {
      return configuration;
    }
    return {
      ...configuration,
      type: TYPE,
      request: "launch",
      name: path.basename(file),
      program: file,
      cwd: path.dirname(file),
      stopOnEntry: vscode.debug.breakpoints.length === 0,
    };
  },
};

/** @param {vscode.ExtensionContext} context */
exports.activate = (context) => {
  context.subscriptions.push(
    vscode.debug.registerDebugAdapterDescriptorFactory(TYPE, adapterFactory),
    vscode.debug.registerDebugConfigurationProvider(TYPE, configurationProvider),
  );
};
