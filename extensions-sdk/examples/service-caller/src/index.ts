import type { ExtensionContext, PanelExtensionContext } from "@foxglove/extension";

function initPanel(context: PanelExtensionContext): void {
  const { service = "/reset" } = context.initialState as { service?: string };
  const name = Object.assign(document.createElement("input"), {
    value: service,
    ariaLabel: "Service",
  });
  const button = Object.assign(document.createElement("button"), { textContent: "Call" });
  const output = document.createElement("output");
  context.panelElement.style.padding = "8px";
  context.panelElement.append(name, " ", button, document.createElement("hr"), output);

  // The panel is started again once there is a source that has services.
  button.disabled = !context.callService;
  if (button.disabled) output.textContent = "Connect to a robot to call its services.";

  name.onchange = () => context.saveState({ service: name.value });
  button.onclick = async () => {
    output.textContent = "Calling…";
    try {
      // The first call makes Sightline ask the user whether this extension may control the robot.
      output.textContent = JSON.stringify(await context.callService?.(name.value, {}));
    } catch (error) {
      output.textContent = String(error);
    }
  };
}

export function activate(extension: ExtensionContext): void {
  extension.registerPanel({ name: "Service caller", initPanel });
}
