"""Reports on pages: laying them out, the preview, the printer and PDF."""
