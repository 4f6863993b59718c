"""What is made from results: tables as text, exports, the protocol and diplomas."""
