export function Logo({ size }: { readonly size: number }) {
  return (
    <svg
      width={size}
      height={size}
      viewBox="0 0 24 24"
      fill="none"
      stroke="var(--accent)"
      aria-hidden
    >
      <circle cx="12" cy="12" r="10" strokeWidth="1.8" />
      <path d="M2 12h5.5l2.5-5 4 10 2.5-5H22" strokeWidth="1.8" strokeLinejoin="round" />
    </svg>
  );
}
