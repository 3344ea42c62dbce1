import { Select, type Option } from "./inputs";
import styles from "./LevelSelect.module.css";

interface LevelSelectProps {
  readonly value: number;
  readonly options: readonly Option<number>[];
  readonly onChange: (level: number) => void;
}

/** In a toolbar: the least severity that a list shows. */
export function LevelSelect(props: LevelSelectProps) {
  return (
    <div className={styles.level}>
      <Select aria-label="Level" {...props} />
    </div>
  );
}
