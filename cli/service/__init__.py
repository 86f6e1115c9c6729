"""The HTTP service behind `rcverify serve`. Its public interface is its routes; nothing here is for import."""
