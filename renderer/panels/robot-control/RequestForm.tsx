import { FileJson } from "lucide-react";
import type { ReactNode } from "react";
import * as z from "zod";

import type { SettingsTreeFields, ValueType } from "../../../extensions-sdk/api";
import { Button } from "../../ui/Button";
import { TextArea } from "../../ui/inputs";
import { optionalText } from "../../ui/settings";
import { checkRequest, templateText } from "./request";
import styles from "./RequestForm.module.css";

export const buttonSchema = z.object({
  buttonText: z.string().catch(""),
  buttonTooltip: z.string().catch(""),
  buttonColor: optionalText,
  /** Without it, the panel is only its button. */
  advancedView: z.boolean().catch(true),
});
type ButtonConfig = z.infer<typeof buttonSchema>;

export const buttonFields = (config: ButtonConfig, placeholder: string): SettingsTreeFields => ({
  advancedView: { label: "Editing mode", input: "boolean", value: config.advancedView },
  buttonText: { label: "Button title", input: "string", value: config.buttonText, placeholder },
  buttonTooltip: { label: "Button tooltip", input: "string", value: config.buttonTooltip },
  buttonColor: { label: "Button colour", input: "rgb", value: config.buttonColor },
});

interface RequestFormProps {
  readonly label: string;
  readonly action: string;
  readonly config: ButtonConfig;
  /** Until the user has written something, the template stands in. */
  readonly text: string | undefined;
  readonly type: ValueType | undefined;
  /** Why nothing can be sent now. */
  readonly obstacle: string | undefined;
  readonly note?: string;
  readonly onChange: (text: string | undefined) => void;
  readonly onSend: (message: unknown) => void;
  readonly children?: ReactNode;
}

/** A message as JSON, which is checked against its type before it can be sent. */
export function RequestForm(props: RequestFormProps) {
  const { label, action, config, type, obstacle, note, onChange, onSend, children } = props;
  const { advancedView, buttonText, buttonTooltip, buttonColor } = config;
  const text = props.text ?? templateText(type);
  const checked = checkRequest(text, type);
  const send = () => {
    if (checked.fault === undefined && !obstacle) onSend(checked.message);
  };
  const colors = buttonColor && {
    background: buttonColor,
    color: `lch(from ${buttonColor} calc((55 - l) * 100) 0 0)`,
  };
  return (
    <div className={styles.form} data-editing={advancedView}>
      {advancedView && (
        <TextArea
          className={styles.code}
          aria-label={label}
          aria-invalid={checked.fault !== undefined}
          spellCheck={false}
          value={text}
          onChange={onChange}
          onKeyDown={({ key, ctrlKey, metaKey }) =>
            key === "Enter" && (ctrlKey || metaKey) && send()
          }
        />
      )}
      <div className={styles.actions}>
        <p role="status" data-fails={!obstacle && checked.fault !== undefined}>
          {obstacle ?? checked.fault ?? note}
        </p>
        {advancedView && type && props.text !== undefined && (
          <Button
            variant="quiet"
            icon={FileJson}
            title="Start again from the template"
            onClick={() => onChange(undefined)}
          >
            Reset
          </Button>
        )}
        <Button
          variant="primary"
          style={colors || undefined}
          title={buttonTooltip || `${action} (Ctrl+Enter)`}
          disabled={Boolean(obstacle ?? checked.fault)}
          onClick={send}
        >
          {buttonText || action}
        </Button>
      </div>
      {children}
    </div>
  );
}
